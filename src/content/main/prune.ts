import { type DomNode, type ElementNode, objectList, removeAll, textContent, walk } from '../../dom/index.js';
import type { Block, Outline } from './outline.js';

export const textOf = ({ leaves }: Block): string =>
  leaves.map((leaf) => (leaf.kind === 'element' && leaf.name === 'br' ? ' ' : textContent(leaf))).join('');

/** Tells which of the blocks that a page had are still in its content. */
export function stillIn(content: ElementNode): (block: Block) => boolean {
  const left = new Set<DomNode>(content.children);
  walk(content, ({ children }) => {
    for (const child of children) if (child.kind === 'text') left.add(child);
  });
  return ({ leaves }) => leaves.some((leaf) => left.has(leaf));
}

/** Marks the boxes that hold a kept run, and lists the other runs. */
function sortRuns(runs: Block[], isKept: (run: Block) => boolean, isUsed: Uint8Array, dropped: Block[]): void {
  for (const run of runs) {
    if (!isKept(run)) dropped.push(run);
    else for (let { box } = run; box.parent && !isUsed[box.index]; box = box.parent) isUsed[box.index] = 1;
  }
}

/** Takes every run that is not kept out of the tree. A box with nothing kept goes in one piece, and stays intact. */
export function prune({ boxes, blocks, wordless }: Outline, isKept: (run: Block) => boolean): void {
  const isUsed = new Uint8Array(boxes.length);
  const dropped = objectList<Block>();
  isUsed[0] = 1;
  sortRuns(blocks, isKept, isUsed, dropped);
  sortRuns(wordless, isKept, isUsed, dropped);
  const removed = objectList<DomNode>();
  boxes.forEach(({ index, parent, element, sharesRun }) => {
    if (!parent || isUsed[index] || !isUsed[parent.index]) return;
    isUsed[index] = +sharesRun;
    if (!sharesRun) removed.push(element);
  });
  removeAll(removed.concat(dropped.filter(({ box }) => isUsed[box.index]).flatMap(({ leaves }) => leaves)));
}
