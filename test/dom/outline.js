// Writes a tree one node a line, so that ours and parse5's own can be compared. The parser benchmark uses it too.
import { parse } from 'parse5';

const line = (depth, ...parts) => `${depth} ${JSON.stringify(parts)}`;
const NAMESPACES = { xhtml: 'html', svg: 'svg', MathML: 'math' };

export function outlineOf(node, depth = 0, lines = []) {
  if (node.kind !== 'element') lines.push(line(depth, `#${node.kind}`, node.text));
  else {
    if (node.name[0] !== '#') lines.push(line(depth, node.namespace, node.name, node.attributes));
    for (const child of (node.content ?? node).children) {
      if (child.parent !== (node.content ?? node)) lines.push('wrong parent');
      outlineOf(child, depth + 1, lines);
    }
  }
  return lines;
}

function outlineOfStandard(node, depth, lines) {
  if (node.tagName) {
    const attributes = {};
    for (const { prefix, name, value } of node.attrs) attributes[prefix ? `${prefix}:${name}` : name] = value;
    lines.push(line(depth, NAMESPACES[node.namespaceURI.split('/').at(-1)], node.tagName, attributes));
  } else if (/^#(text|comment)$/.test(node.nodeName)) lines.push(line(depth, node.nodeName, node.value ?? node.data));
  for (const child of (node.content ?? node).childNodes ?? []) outlineOfStandard(child, depth + 1, lines);
  return lines;
}

export const standardOutline = (html) => outlineOfStandard(parse(html, { scriptingEnabled: false }), 0, []);
