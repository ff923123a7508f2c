import { HINT } from './names.js';
import { type Box, closestBox, holds, totalOver } from './outline.js';
import type { Selection } from './selection.js';
import { TAG } from './tags.js';

const MAX_BLOCKS = 80;
const MAX_WORDS = 500;
const LINK_FURNITURE = HINT.navigation | HINT.breadcrumb | HINT.sharing | HINT.related | HINT.tags | HINT.sidebar;
const EDGE_FURNITURE = HINT.footer | HINT.sidebar | HINT.consent | HINT.dialog | HINT.signup | HINT.advert;

export const isShortPage = ({ blocks, layout }: Selection): boolean =>
  blocks.length <= MAX_BLOCKS && layout.outline.root.words <= MAX_WORDS;

/** The page's `main`, else the `article` with its title, else the smallest box with the title and the kept text. */
function regionOf(selection: Selection): Box {
  const { outline, title, hints } = selection.layout;
  const landmark = (tag: number): Box | undefined =>
    outline.boxes.find(
      (box) => box.tag === tag && box.words > (title?.words ?? 0) && (!title || holds(box, title.index)),
    );
  const marked = landmark(TAG.main) ?? (title && landmark(TAG.article));
  if (marked) return marked;
  const isText = ({ index, box }: Selection['blocks'][number]): boolean =>
    index === title?.index || (selection.has(index) && !((hints[box.index] as number) & EDGE_FURNITURE));
  const [first, last] = [selection.blocks.find(isText), selection.blocks.findLast(isText)];
  if (!first || !last || first === last) return outline.root;
  return closestBox(first.box, (box) => holds(box, last.index)) ?? outline.root;
}

/**
 * On a short page the model has little to go by, and little to gain. All of the main region stays, except what
 * plainly is furniture.
 */
export function keepShortPage(selection: Selection): void {
  const { outline, title } = selection.layout;
  const region = regionOf(selection);
  const keptWords = selection.keptWords();
  function isFurniture(box: Box): boolean {
    const { tag, names, words, linked, first, end } = box;
    if (holds(box, title?.index ?? -1) || (!title && words > region.words * 0.8)) return false;
    const isLinks = linked > words * 0.5;
    const isDoubted = selection.scoreOf(box) < selection.threshold;
    if (names.hints & HINT.consent && totalOver(keptWords, first, end) === 0) return true;
    if (tag === TAG.nav || tag === TAG.dialog) return true;
    if (tag === TAG.footer || tag === TAG.header || tag === TAG.aside)
      return isDoubted && (isLinks || region.tag === TAG.other);
    if (names.hints & (LINK_FURNITURE | HINT.header) && isLinks) return isDoubted;
    const isAtEdge = totalOver(keptWords, region.first, first) === 0 || totalOver(keptWords, end, region.end) === 0;
    return (names.hints & (EDGE_FURNITURE | HINT.comments)) !== 0 && isDoubted && isAtEdge;
  }
  const furniture = outline.boxes.filter(
    (box) => box.index > region.index && box.words > 0 && holds(region, box.first) && isFurniture(box),
  );
  selection.set(outline.root, false);
  selection.set(region, true);
  for (const box of furniture) selection.set(box, false);
}
