import { objectList } from '../../dom/index.js';
import { isLayoutTable } from '../../markdown/index.js';
import { HINT } from './names.js';
import { type Block, type Box, closestBox, holds, totalOver } from './outline.js';
import { isOverlay } from './overlays.js';
import type { Selection } from './selection.js';
import { isHeadingTag, TAG } from './tags.js';

const MAX_FIGURE_WORDS = 150;
const MIN_TEASER_WORDS = 7;
const MAX_ITEM_BLOCKS = 2;
/** In a gap, this share of the usual score is enough. */
const GAP_BAR = 0.3;
/** A byline or a caption may stand between a heading and its text. */
const MAX_HEADING_DISTANCE = 3;
const ASIDES =
  HINT.related | HINT.sharing | HINT.advert | HINT.signup | HINT.navigation | HINT.tags | HINT.contents | HINT.author;

const standsAside = (box: Box): boolean =>
  (box.names.hints & ASIDES) !== 0 || box.tag === TAG.aside || box.tag === TAG.nav || isOverlay(box);

/** Whether a list is part of the text. Sites also use lists to lay out cards, posts and whole columns. */
function isTextList(list: Box, { blocks }: Selection): boolean {
  let items = 0;
  let others = 0;
  for (let index = list.first; index < list.end; index++) {
    const { tag } = (blocks[index] as Block).box;
    if (tag === TAG.item || tag === TAG.term || tag === TAG.paragraph || tag === TAG.code || tag === TAG.cell) items++;
    else others++;
  }
  const count = list.element.children.filter(({ kind }) => kind === 'element').length;
  return items + others <= count || (others <= items / 4 && (list.headings === 0 || items <= count * MAX_ITEM_BLOCKS));
}

function isUnit(box: Box, selection: Selection): boolean {
  if (box.words === 0 || holds(box, selection.layout.title?.index ?? -1)) return false;
  if (box.tag === TAG.table) return !isLayoutTable(box.element);
  if (box.tag === TAG.list) return isTextList(box, selection);
  if (box.tag === TAG.figure || box.tag === TAG.quote) return box.words <= MAX_FIGURE_WORDS;
  return box.tag === TAG.note || box.tag === TAG.code;
}

/** Tables, lists, code, figures, quotes, callouts and footnotes stay or go whole. Gives the outermost of them. */
export function settleUnits(selection: Selection): Box[] {
  const keptWords = selection.keptWords();
  const units = objectList<Box>();
  let end = 0;
  selection.layout.outline.boxes.forEach((box) => {
    if (box.first < end || !isUnit(box, selection)) return;
    units.push(box);
    end = box.end;
  });
  for (const box of units) {
    const share = totalOver(keptWords, box.first, box.end) / box.words;
    selection.set(box, share > 0.5 || (share > 0 && selection.scoreOf(box) >= selection.threshold * 0.8));
  }
  return units;
}

/**
 * Keeps what interrupts kept paragraphs: a figure, a table, code, a short line. The model learnt from plain text,
 * where these count for little or nothing.
 */
export function fillGaps(selection: Selection, units: Box[]): void {
  const { blocks, scores, threshold } = selection;
  const keptWords = selection.keptWords();
  const keptIn = (first: number, end: number): number => totalOver(keptWords, first, end);

  /** The running text that a box stands in, unless a wrapper on the way sets it aside. */
  function interruptsText(start: Box): boolean {
    let box = start;
    for (; box.parent && keptIn(box.parent.first, box.parent.end) === 0; box = box.parent)
      if (standsAside(box)) return false;
    const text = box.parent;
    if (!text || standsAside(box)) return false;
    const isInside =
      keptIn(text.first, box.first) > 0 &&
      ((start.tag !== TAG.list && start.tag !== TAG.paragraph) || keptIn(box.end, text.end) > 0);
    return isInside && text.ownProse > 0 && keptIn(text.first, text.end) > (text.words - box.words) * 0.7;
  }

  for (const unit of units) {
    if (selection.has(unit.first) || !interruptsText(unit)) continue;
    const isLinks = unit.linked > unit.words * 0.5;
    const isLikely = unit.tag !== TAG.list || selection.scoreOf(unit) > threshold * GAP_BAR;
    // A caption may be all credit, but a figure with a long link is a teaser.
    const isTeaser = isLinks && unit.words >= MIN_TEASER_WORDS;
    if (unit.tag === TAG.figure ? !isTeaser : !isLinks && isLikely) selection.set(unit, true);
  }
  for (const { index, box, linked, words } of blocks) {
    if (selection.has(index) || box.tag !== TAG.paragraph || linked > words * 0.5) continue;
    const isBetween = selection.has(index - 1) && selection.has(index + 1);
    if (isBetween && (scores[index] as number) > threshold * GAP_BAR && interruptsText(box)) selection.kept[index] = 1;
  }
}

/** A kept section keeps its heading, and a heading with nothing kept under it goes. */
export function settleHeadings(selection: Selection): void {
  const { blocks, layout, kept } = selection;
  // Going backwards: for each rank, the first kept block before the next heading of that rank or above.
  const firstKept = new Array<number>(TAG.h1 + 1).fill(-1);
  for (let index = blocks.length - 1; index >= 0; index--) {
    const block = blocks[index] as Block;
    const rank = layout.tagOf(block);
    if (!isHeadingTag(rank)) {
      if (selection.has(index)) firstKept.fill(index);
      continue;
    }
    const under = firstKept[rank] as number;
    const section = closestBox(block.box, (box) => box.end > index + 1 && box.words > block.words + 3);
    if (under >= 0 && under - index <= MAX_HEADING_DISTANCE && section && holds(section, under)) kept[index] = 1;
    else if (under < 0 && !selection.has(index + 1) && block.prose === 0 && block.linked === 0) kept[index] = 0;
    firstKept.fill(-1, 0, rank + 1);
    if (selection.has(index)) firstKept.fill(index, rank + 1);
  }
}

/** The page's own heading stays, unless it is the site's logo. */
export function keepTitle({ layout, kept }: Selection): void {
  const { title } = layout;
  if (!title) return;
  const isLogo = /^(https?:\/\/[^/]+)?\/?$/.test(title.href || '-');
  if (!isLogo) kept[title.index] = 1;
}

/** Images, embeds and rules have no words to judge by, so they follow the text around them. */
export function keepsWordless(selection: Selection): (run: Block) => boolean {
  const keptWords = selection.keptWords();
  const { hints } = selection.layout;
  return ({ index, box, images }) => {
    const holder = closestBox(box, ({ words }) => words > 0);
    if (!holder) return true;
    if (totalOver(keptWords, holder.first, holder.end) < holder.words * 0.5) return false;
    if ((hints[box.index] as number) & ~(hints[holder.index] as number) & ASIDES) return false;
    const neighbours = [index - 1, index].filter((at) => holds(holder, at));
    const keptCount = neighbours.filter((at) => selection.has(at)).length;
    return images > 0 ? keptCount > 0 : keptCount === neighbours.length;
  };
}
