import { isBlank } from '../../core/index.js';
import { type DomNode, find, named, textContent } from '../../dom/index.js';
import { isBlock } from '../constructs.js';
import { longestBacktickRun } from '../inline/code-span.js';
import { scriptText } from '../scripts.js';
import type { Handler, Writer } from '../writer.js';

export function fencedCode(code: string, language = ''): string {
  const fence = '`'.repeat(Math.max(3, longestBacktickRun(code) + 1));
  return `${fence}${language}\n${code}\n${fence}`;
}

export const codeBlock: Handler = (element, writer) => {
  const code = textContent(element);
  writer.noteAnchorsWithin(element);
  if (isBlank(code)) return;
  if (!writer.isFlat) return writer.addVerbatim(fencedCode(code, element.attributes['data-language']));
  for (const line of code.split('\n')) {
    if (!isBlank(line)) writer.run.add('code', line.trimEnd(), writer.style);
    writer.run.addBreak(writer.style);
  }
};

function addCodeText(source: string, writer: Writer): void {
  const text = source.replace(/\s+/g, ' ');
  if (text.startsWith(' ')) writer.run.addSpace(writer.style);
  if (text.trim()) writer.run.add('code', text.trim(), writer.style);
  if (text.endsWith(' ')) writer.run.addSpace(writer.style);
}

function spanText(node: DomNode): string {
  if (node.kind !== 'element') return textContent(node);
  const text = node.children.map(spanText).join('');
  if (node.name === 'sup' || node.name === 'sub') return scriptText(node.name, text);
  return node.name === 'br' || isBlock(node) ? ` ${text} ` : text;
}

export const inlineCode: Handler = (element, writer) => {
  if (find(element, named('pre'))) return writer.writeChildren(element);
  writer.noteAnchorsWithin(element);
  const text = spanText(element);
  // A code span holds no markup, so a link that is all of the code goes around it.
  const link = find(element, named('a'));
  const href = link && spanText(link).trim() === text.trim() ? link.attributes.href : undefined;
  writer.withLink(href, () => addCodeText(text, writer));
};
