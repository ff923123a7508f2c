import type { Group, Place } from './layout.js';
import { type Block, type Box, closestBox, runningTotals, totalOver } from './outline.js';
import type { Selection } from './selection.js';
import { TAG } from './tags.js';

const MIN_WORDS = 15;
const LONG_COPY = 150;
/** No page has more layouts than this. What recurs more often is a refrain, a log or a form letter. */
const MAX_LAYOUTS = 3;

/** In these, saying something twice is the author's choice. */
const mayRepeat = ({ box }: Block): boolean =>
  closestBox(box, ({ tag }) => tag === TAG.quote || tag === TAG.code || tag === TAG.note) !== undefined;

const originalOf = ({ layout }: Selection, index: number): number => (layout.places[index] as Place).copies.first;

function isCopy(selection: Selection, block: Block): boolean {
  const { first, count } = (selection.layout.places[block.index] as Place).copies;
  if (first === block.index || count > MAX_LAYOUTS || !selection.has(first)) return false;
  return !mayRepeat(block) && !mayRepeat(selection.blocks[first] as Block);
}

/** Many pages hold a text twice, laid out for wide screens and for narrow ones. The second copy goes. */
export function dropCopies(selection: Selection, units: Box[]): void {
  const { places, outline } = selection.layout;
  const copied = runningTotals(outline.blocks, (block) => (isCopy(selection, block) ? block.words : 0));
  const whole = new Set(units);
  const isCopied = ({ prose, words, first, end }: Box): boolean =>
    prose >= MIN_WORDS && totalOver(copied, first, end) >= words * 0.95;
  for (const box of outline.boxes.filter(isCopied)) {
    const original = originalOf(selection, box.first);
    if (original >= box.first || closestBox(box.parent, (holder) => whole.has(holder))) continue;
    // A sentence that recurs in like places, such as each entry of a list, is no copy of the layout's making.
    if (places[box.first]?.kind !== places[original]?.kind || box.words >= LONG_COPY) selection.set(box, false);
  }
}

/** A sentence that recurs in one text stays each time, if it stays most times. */
export function keepRefrains({ blocks, layout, kept }: Selection): void {
  const refrains = new Map<Group, Block[]>();
  for (const block of blocks) {
    const { copies } = layout.places[block.index] as Place;
    if (copies.count <= MAX_LAYOUTS || block.prose === 0) continue;
    if (block.box.parent === blocks[copies.first]?.box.parent && !refrains.get(copies)?.push(block))
      refrains.set(copies, [block]);
  }
  for (const times of refrains.values())
    if (times.filter(({ index }) => kept[index]).length * 2 >= times.length)
      for (const { index } of times) kept[index] = 1;
}
