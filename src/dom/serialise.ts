import type { DomNode, ElementNode } from './nodes.js';
import { nameSet, VOID_TAGS } from './tags.js';

const RAW_TEXT_TAGS = nameSet('script style xmp iframe noembed noframes plaintext');
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\u00a0': '&nbsp;' };

const escaped = (text: string, pattern: RegExp): string => text.replace(pattern, (sign) => ENTITIES[sign] ?? sign);

export const innerHtml = (element: ElementNode): string =>
  (element.content ?? element).children.map(outerHtml).join('');

/** Writes a node as a browser's `outerHTML` does. Nothing is left out, so the result is as unsafe as the page. */
export function outerHtml(node: DomNode): string {
  if (node.kind === 'comment') return `<!--${node.text}-->`;
  if (node.kind === 'text') {
    const isRaw = node.parent?.namespace === 'html' && RAW_TEXT_TAGS.has(node.parent.name);
    return isRaw ? node.text : escaped(node.text, /[&<>\u00a0]/g);
  }
  if (node.name[0] === '#') return innerHtml(node);
  const attributes = Object.entries(node.attributes).map(
    ([name, value = '']) => ` ${name}="${escaped(value, /[&<>"\u00a0]/g)}"`,
  );
  const start = `<${node.name}${attributes.join('')}>`;
  return node.namespace === 'html' && VOID_TAGS.has(node.name) ? start : `${start}${innerHtml(node)}</${node.name}>`;
}
