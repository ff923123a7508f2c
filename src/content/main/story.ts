import { HINT } from './names.js';
import { type Block, type Box, closestBox, holds, totalOver } from './outline.js';
import type { Selection } from './selection.js';
import { TAG } from './tags.js';

/** A page with this share of its content as the paragraphs of one box is a story, whatever it calls itself. */
const ONE_TEXT = 0.6;
const MIN_LEAD_WORDS = 12;
/** A lead stands within this many blocks of the title. */
const LEAD_REACH = 4;
const MIN_LEAD_SCORE = 0.15;
const NOT_A_LEAD = HINT.caption | HINT.author | HINT.signup | HINT.advert | HINT.sharing | HINT.related | HINT.footer;
const MIN_STORY_WORDS = 80;
/** At a story's end, a block with a link needs this many times the usual score. */
const END_BAR = 1.8;

/** Whether a page is one running text, such as news or a post. */
export function isStory(selection: Selection): boolean {
  const { signals, densest, outline } = selection.layout;
  if (signals.isDiscussion || signals.isProduct) return false;
  return signals.isArticle || densest.ownProse > selection.scoreOf(outline.root) * outline.root.words * ONE_TEXT;
}

const isApart = ({ names, tag }: Box): boolean =>
  (names.hints & NOT_A_LEAD) !== 0 || tag === TAG.figure || tag === TAG.item;

/** The sentence or two under a headline is set apart from the text, which makes it look like a teaser. */
export function keepLead({ blocks, layout: { title }, scores, kept }: Selection): void {
  if (!title) return;
  const lead = blocks.slice(title.index + 1, title.index + 1 + LEAD_REACH).find(({ words }) => words >= MIN_LEAD_WORDS);
  if (!lead || lead.prose === 0 || lead.linked > lead.words / 3 || lead.numbers > lead.words / 5) return;
  const holder = closestBox(lead.box, (box) => holds(box, title.index) || isApart(box));
  if (holder && holds(holder, title.index) && (scores[lead.index] as number) > MIN_LEAD_SCORE) kept[lead.index] = 1;
}

/** Pleas to subscribe, follow or read on gather at a story's end. */
export function trimEnd(selection: Selection): void {
  const { blocks, scores, kept, threshold } = selection;
  const keptWords = selection.keptWords();
  for (let index = blocks.length - 1; index > 0 && totalOver(keptWords, 0, index) >= MIN_STORY_WORDS; index--) {
    if (!kept[index]) continue;
    const { linked, box } = blocks[index] as Block;
    const isListed = box.tag === TAG.item || box.tag === TAG.cell;
    if (linked === 0 || isListed || (scores[index] as number) >= threshold * END_BAR) return;
    kept[index] = 0;
  }
}
