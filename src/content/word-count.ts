import { countWords } from '../core/index.js';
import type { ElementNode } from '../dom/index.js';
import { isBlock } from '../markdown/index.js';

const MANY_ROWS = 1000;

function wording(parent: ElementNode, takeRow: (row: ElementNode) => void): string {
  let text = '';
  for (const child of parent.children) {
    if (child.kind === 'text') text += child.text;
    else if (child.kind === 'element' && child.name === 'tr' && parent.children.length > MANY_ROWS) takeRow(child);
    else if (child.kind === 'element')
      text += isBlock(child) || child.name === 'br' ? ` ${wording(child, takeRow)} ` : wording(child, takeRow);
  }
  return text;
}

/** The words in a clean tree. One that runs across inline tags counts once. */
export function countWordsIn(root: ElementNode): number {
  let count = 0;
  // Rows are counted one by one, since the text of a long table would take more memory than its tree.
  const text = wording(root, (row) => {
    count += countWordsIn(row);
  });
  return count + countWords(text);
}
