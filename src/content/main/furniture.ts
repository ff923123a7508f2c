import { HINT } from './names.js';
import { holds, totalOver } from './outline.js';
import type { Selection } from './selection.js';
import { TAG } from './tags.js';

const [LIKELY, SURE] = [0.5, 0.8];
/** A shorter box of reviews is the product's rating, and a page with fewer words left has no description. */
const [MIN_REVIEW_WORDS, MIN_PRODUCT_WORDS] = [15, 20];

/** On a page that the model is unsure of, the bar is low enough to let a long menu or footer through. */
export function dropMenus(selection: Selection): void {
  const { outline, title } = selection.layout;
  for (const box of outline.boxes) {
    const isMenu = (box.tag === TAG.nav || box.tag === TAG.footer) && !holds(box, title?.index ?? -1);
    if (isMenu && selection.scoreOf(box) < LIKELY) selection.set(box, false);
  }
}

/** On a product's page, buyers' reviews and other products go. */
export function dropShopTalk(selection: Selection): void {
  const { outline, title } = selection.layout;
  const keptWords = selection.keptWords();
  const total = totalOver(keptWords, 0, outline.blocks.length);
  for (const box of outline.boxes) {
    const isTalk = box.names.hints & (HINT.reviews | HINT.related) && box.first > (title?.index ?? Infinity);
    if (!isTalk || box.words < MIN_REVIEW_WORDS || selection.scoreOf(box) >= SURE) continue;
    if (total - totalOver(keptWords, box.first, box.end) >= MIN_PRODUCT_WORDS) selection.set(box, false);
  }
}
