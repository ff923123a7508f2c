import { squash, withoutControls } from '../core/index.js';
import { type DomNode, type ElementNode, textContent } from '../dom/index.js';
import { CALLOUT, FOOTNOTE, FOOTNOTE_MARK, isBlock } from './constructs.js';
import { scriptText } from './scripts.js';

// From weakest to strongest: where several meet, the strongest stands.
const GAPS = ['', ' ', '\t', '\n', '\n\n'];
const [SPACE, TAB, LINE, PARAGRAPH] = [1, 2, 3, 4];

function gapAround(element: ElementNode): number {
  if (element.name === 'td' || element.name === 'th') return TAB;
  if (/^(li|tr|dt|dd|br)$/.test(element.name)) return LINE;
  return isBlock(element) ? PARAGRAPH : 0;
}

/** Writes a clean tree as plain text: paragraphs apart, a line for each item or row, tabs between cells. */
export function toText(root: ElementNode): string {
  let output = '';
  let gap = 0;
  const add = (text: string): void => {
    if (!text) return;
    output += output ? GAPS[gap] + text : text;
    gap = 0;
  };

  function write(node: DomNode, strongestGap: number): void {
    if (node.kind === 'comment') return;
    if (node.kind === 'text') {
      const text = node.text.replace(/[^\S ]\s*| \s+/g, ' ');
      if (text.startsWith(' ')) gap = Math.max(gap, SPACE);
      add(text.trim());
      if (text.endsWith(' ')) gap = Math.max(gap, SPACE);
      return;
    }
    const around = Math.min(gapAround(node), strongestGap);
    gap = Math.max(gap, around);
    if (node.name === FOOTNOTE_MARK || node.name === FOOTNOTE) add(`[${node.attributes.label}]`);
    if (node.name === CALLOUT) add(node.attributes.title ?? '');
    if (node.name === FOOTNOTE || node.name === CALLOUT) gap = Math.max(gap, SPACE);
    if (node.name === 'pre') add(textContent(node));
    // Only after a digit would a raised or lowered number read as part of another.
    else if (/^su[pb]$/.test(node.name) && gap === 0 && /\d/.test(output.slice(-1)))
      add(scriptText(node.name, squash(textContent(node))));
    else for (const child of node.children) write(child, around === TAB ? SPACE : strongestGap);
    gap = Math.max(gap, around);
  }

  write(root, PARAGRAPH);
  return withoutControls(output);
}
