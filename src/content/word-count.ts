import { WordCounter } from '../core/index.js';
import type { DomNode, ElementNode } from '../dom/index.js';
import { isBlock } from '../markdown/index.js';

function addChildren(counter: WordCounter, parent: ElementNode): WordCounter {
  const { children } = parent;
  for (let at = 0; at < children.length; at++) {
    const child = children[at] as DomNode;
    if (child.kind === 'text') counter.add(child.text);
    else if (child.kind !== 'element') continue;
    else if (isBlock(child) || child.name === 'br') addChildren(counter.add(' '), child).add(' ');
    else addChildren(counter, child);
  }
  return counter;
}

/** The words in a clean tree. One that runs across inline tags counts once. */
export const countWordsIn = (root: ElementNode): number => addChildren(new WordCounter(), root).count;
