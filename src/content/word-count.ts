import { countWords } from '../core/index.js';
import type { ElementNode } from '../dom/index.js';
import { isBlock } from '../markdown/index.js';

function wording(parent: ElementNode): string {
  let text = '';
  for (const child of parent.children) {
    if (child.kind === 'text') text += child.text;
    else if (child.kind === 'element')
      text += isBlock(child) || child.name === 'br' ? ` ${wording(child)} ` : wording(child);
  }
  return text;
}

/** The words in a clean tree. One that runs across inline tags counts once. */
export const countWordsIn = (root: ElementNode): number => countWords(wording(root));
