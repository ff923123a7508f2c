import { HINT } from './names.js';
import { type Block, type Box, closestBox, holds } from './outline.js';
import type { Selection } from './selection.js';
import { isHeadingTag, TAG } from './tags.js';

const MAX_BLOCKS = 45;
const MAX_WORDS = 450;
/** Names that mark furniture when the box is mostly links. */
const MENUS = HINT.navigation | HINT.breadcrumb | HINT.sharing | HINT.related | HINT.tags | HINT.header;
/** Names that mark furniture when the box stands outside the text. */
const COLUMNS = HINT.footer | HINT.sidebar;
const PLEAS = HINT.consent | HINT.dialog | HINT.signup | HINT.advert;

export const isShortPage = ({ blocks, layout }: Selection): boolean =>
  layout.outline.root.words <= MAX_WORDS && blocks.filter(({ box }) => box.tag !== TAG.cell).length <= MAX_BLOCKS;

const isLinks = ({ linked, words }: Box | Block): boolean => linked > words * 0.6;
const proseIn = (blocks: Block[]): number => blocks.reduce((sum, { prose }) => sum + prose, 0);
const isLandmark = ({ tag }: Box): boolean => tag === TAG.main || tag === TAG.article;

const isSideTag = ({ tag }: Box): boolean => tag === TAG.header || tag === TAG.footer || tag === TAG.aside;

/** Whether a block is in a side element, or in a box with one of the hints, that does not also hold the title. */
const isSetAside = (block: Block, hints: number, title: Block | undefined): boolean =>
  closestBox(
    block.box,
    (box) => (isSideTag(box) || (box.names.hints & hints) !== 0) && !holds(box, title?.index ?? -1),
  ) !== undefined;

/** The boxes that plainly are furniture, by their tag or by a name that their place and score bear out. */
function findFurniture(selection: Selection, lead: Block | undefined): Box[] {
  const { outline, title, signals } = selection.layout;
  const story = closestBox(title?.box, (box) => box.tag === TAG.article && holds(box, lead?.index ?? -1));
  const lastText = selection.blocks.findLast((block) => !isLinks(block) && !isSetAside(block, COLUMNS | PLEAS, title));
  return outline.boxes.filter((box) => {
    const { tag, names, parent } = box;
    if (box.words === 0 || box.words === outline.root.words || holds(box, title?.index ?? -1)) return false;
    if (tag === TAG.nav || tag === TAG.dialog) return true;
    const isInText = closestBox(parent, (holder) => isLandmark(holder) || holder.tag === TAG.item) !== undefined;
    const isDoubted = selection.scoreOf(box) < selection.threshold;
    if (isSideTag(box)) return !isInText || (tag !== TAG.header && isLinks(box));
    const isAfterText = box.first > (lastText?.index ?? Infinity);
    if (names.hints & HINT.sharing && isLinks(box) && isAfterText) return true;
    if (names.hints & (MENUS | COLUMNS) && isLinks(box)) return isDoubted || !isInText;
    if (holds(box, lead?.index ?? -1)) return false;
    if (names.hints & HINT.comments && story && !signals.isDiscussion)
      return box.first >= story.end || (isDoubted && box.end > (lastText?.index ?? 0));
    const isAtEdge = box.end <= (title?.index ?? lead?.index ?? 0) || isAfterText;
    if (names.hints & PLEAS) return isAtEdge && (isDoubted || !isInText || box.end <= (title?.index ?? 0));
    return (names.hints & COLUMNS) !== 0 && isAtEdge && !isInText;
  });
}

/** The page's `main` or `article`, else the smallest box that holds its title and the text that follows. */
function regionOf(selection: Selection, lead: Block | undefined, isFurniture: (block: Block) => boolean): Box {
  const { outline, title } = selection.layout;
  const start = title ?? lead;
  if (!start) return outline.root;
  const holdsText = (box: Box): boolean => holds(box, start.index) && holds(box, (lead ?? start).index);
  const marked = [TAG.main, TAG.article].flatMap((tag) => outline.boxes.filter((box) => box.tag === tag));
  const landmark = marked.find(holdsText);
  if (landmark && (landmark.tag === TAG.main || marked.length === 1)) return landmark;
  const last = selection.blocks.findLast((block) => selection.has(block.index) && !isFurniture(block));
  const end = Math.max(last?.index ?? 0, lead?.index ?? 0, start.index + 1);
  return closestBox(start.box, (box) => holds(box, end)) ?? outline.root;
}

/**
 * On a short page the model has little to go by, and little to gain. Its main region stays, less the furniture.
 * Gives false, and changes nothing, when no h1 marks that region and it misses nearly all that the model keeps.
 */
export function keepShortPage(selection: Selection): boolean {
  const { blocks, layout, kept } = selection;
  const { title } = layout;
  // The first text after the title.
  const lead = blocks.find(
    (block) =>
      block.index > (title?.index ?? -1) &&
      !isLinks(block) &&
      !isHeadingTag(layout.tagOf(block)) &&
      (title || selection.has(block.index)) &&
      !isSetAside(block, title ? HINT.footer : COLUMNS | PLEAS, title),
  );
  const furniture = findFurniture(selection, lead);
  const isFurniture = ({ index }: Block): boolean => furniture.some((box) => holds(box, index));
  const region = regionOf(selection, lead, isFurniture);
  const story = title && lead && closestBox(title.box, (box) => holds(box, lead.index));
  const chosen = blocks.filter((block) => {
    const { index } = block;
    // Without a landmark, what comes before the title must share its box, and not be a bar of links.
    const isAbove = !isLandmark(region) && story && index < title.index && (!holds(story, index) || isLinks(block));
    return holds(region, index) && !isFurniture(block) && !isAbove;
  });
  const hasH1 = title !== undefined && layout.tagOf(title) === TAG.h1;
  const likely = blocks.filter((block) => selection.has(block.index));
  if (!hasH1 && proseIn(chosen) < proseIn(likely) * 0.1) return false;
  kept.fill(+(chosen.length === 0));
  for (const { index } of chosen) kept[index] = 1;
  return true;
}
