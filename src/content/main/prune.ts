import { type DomNode, removeAll, textContent } from '../../dom/index.js';
import type { Block, Outline } from './outline.js';

export const textOf = ({ leaves }: Block): string =>
  leaves.map((leaf) => (leaf.kind === 'element' && leaf.name === 'br' ? ' ' : textContent(leaf))).join('');

/** Takes every run that is not kept out of the tree. A box with nothing kept goes in one piece, and stays intact. */
export function prune({ boxes, blocks, wordless }: Outline, isKept: (run: Block) => boolean): void {
  const isUsed = new Uint8Array(boxes.length);
  const dropped: Block[] = [];
  isUsed[0] = 1;
  for (const runs of [blocks, wordless]) {
    for (const run of runs) {
      if (!isKept(run)) dropped.push(run);
      else for (let { box } = run; box.parent && !isUsed[box.index]; box = box.parent) isUsed[box.index] = 1;
    }
  }
  const removed: DomNode[] = [];
  for (const { index, parent, element, sharesRun } of boxes) {
    if (!parent || isUsed[index] || !isUsed[parent.index]) continue;
    if (sharesRun) isUsed[index] = 1;
    else removed.push(element);
  }
  for (const { box, leaves } of dropped) if (isUsed[box.index]) for (const leaf of leaves) removed.push(leaf);
  removeAll(removed);
}
