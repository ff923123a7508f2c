import type { Place } from './layout.js';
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

/** Many pages hold a text twice, laid out for wide screens and for narrow ones. The second copy goes. */
export function dropCopies(selection: Selection, units: Box[]): void {
  const { blocks, layout } = selection;
  const placeOf = (index: number): Place => layout.places[index] as Place;
  const originalOf = ({ index }: Block): number => placeOf(index).copies.first;
  const isCopy = (block: Block): boolean =>
    originalOf(block) < block.index &&
    placeOf(block.index).copies.count <= MAX_LAYOUTS &&
    selection.has(originalOf(block)) &&
    !mayRepeat(block) &&
    !mayRepeat(blocks[originalOf(block)] as Block);
  const copied = runningTotals(blocks, (block) => (isCopy(block) ? block.words : 0));
  const whole = new Set(units);
  for (const box of layout.outline.boxes) {
    if (box.prose < MIN_WORDS || totalOver(copied, box.first, box.end) < box.words * 0.95) continue;
    const original = originalOf(blocks[box.first] as Block);
    if (original >= box.first || closestBox(box.parent, (holder) => whole.has(holder))) continue;
    // A sentence that recurs in like places, such as each entry of a list, is no copy of the layout's making.
    const isLikeOriginal = placeOf(box.first).kind === placeOf(original).kind;
    if (!isLikeOriginal || box.words >= LONG_COPY) selection.set(box, false);
  }
}
