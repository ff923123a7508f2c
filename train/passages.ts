import type { Layout } from '../src/content/main/layout.js';
import { type Block, type Box, closestBox, holds } from '../src/content/main/outline.js';
import { textOf } from '../src/content/main/prune.js';
import { squash } from '../src/core/index.js';
import type { Passages } from './pages.js';

/** How far a label that was only inferred is trusted. */
const INFERRED = 0.5;
/** A short passage that turns up more often than this is a common word, and says nothing about a block. */
const MAX_PLACES = 3;

export interface PartialLabels {
  targets: Float32Array;
  /** For each block: 1 if it holds a passage, less if its label was inferred, and 0 if it has none. */
  certainty: Float32Array;
}

/** The box around some blocks. */
const around = (blocks: Block[]): Box | undefined =>
  closestBox(blocks[0]?.box, (box) => blocks.every(({ index }) => holds(box, index)));

/**
 * Labels the blocks that hold a passage, and those that the page's structure ties to them: like blocks near a wanted
 * one, the branch of an unwanted one, and whatever is outside the box of the title and the wanted ones.
 */
export function labelPassages(layout: Layout, passages: Passages): PartialLabels | undefined {
  const { blocks } = layout.outline;
  const texts = blocks.map((block) => squash(textOf(block)));
  const holding = (passage: string): Block[] => blocks.filter(({ index }) => texts[index]?.includes(squash(passage)));
  const kindOf = ({ index }: Block) => layout.places[index]?.kind;

  const candidates = passages.wanted.map(holding).filter((found) => found.length > 0);
  const sure = candidates.filter((found) => found.length === 1).flat();
  const middle = sure[sure.length >> 1]?.index;
  if (middle === undefined || candidates.length < 2) return undefined;
  // A teaser may repeat a passage, so the place nearest to the others is taken.
  const wanted = candidates.flatMap((found) =>
    found.toSorted((a, b) => Math.abs(a.index - middle) - Math.abs(b.index - middle)).slice(0, 1),
  );
  const unwanted = passages.unwanted
    .map(holding)
    .flatMap((found) => (found.length > MAX_PLACES ? [] : found))
    .filter((block) => !wanted.includes(block) && block !== layout.title);

  const targets = new Float32Array(blocks.length);
  const certainty = new Float32Array(blocks.length);
  function label({ index }: Block, target: number, trust: number): void {
    targets[index] = target;
    certainty[index] = trust;
  }
  const [goodKinds, badKinds] = [new Set(wanted.map(kindOf)), new Set(unwanted.map(kindOf))];
  const first = Math.min(...wanted.map(({ index }) => index));
  const last = Math.max(...wanted.map(({ index }) => index));
  const marks = layout.title && layout.title.index <= first ? [layout.title, ...wanted] : wanted;
  const story = closestBox(around(marks), (box) => box.end - box.first > 1);
  const branches = unwanted.map(({ box }) =>
    closestBox(box, ({ parent }) => !parent || marks.some(({ index }) => holds(parent, index))),
  );
  const apart = branches.filter((box) => box && !marks.some(({ index }) => holds(box, index)));
  const firstAfter = Math.min(...unwanted.map(({ index }) => (index > last ? index : Infinity)));
  for (const block of blocks) {
    const { index } = block;
    const [isGood, isBad] = [goodKinds.has(kindOf(block)), badKinds.has(kindOf(block))];
    const isInStory = story !== undefined && holds(story, index);
    const isBetween = index > first && index < last;
    if (isGood) {
      if (isInStory && block.linked < block.words / 2 && (isBetween || (!isBad && index < firstAfter)))
        label(block, 1, INFERRED);
    } else if (isBad || apart.some((box) => box && holds(box, index))) label(block, 0, INFERRED);
    else if (!isInStory && block !== layout.title) label(block, 0, INFERRED);
    else if (index > firstAfter) label(block, 0, INFERRED / 2);
    else if (isBetween && block.linked === 0 && wanted.some(({ box }) => box.parent === block.box.parent))
      label(block, 1, INFERRED / 2);
  }
  for (const block of unwanted) label(block, 0, 1);
  for (const block of wanted) label(block, 1, 1);
  return { targets, certainty };
}
