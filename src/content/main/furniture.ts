import { HINT } from './names.js';
import { holds, totalOver } from './outline.js';
import type { Selection } from './selection.js';
import { TAG } from './tags.js';

const [LIKELY, SURE] = [0.5, 0.8];
/** A shorter box of reviews is the product's rating, and a page with fewer words left has no description. */
const [MIN_REVIEW_WORDS, MIN_PRODUCT_WORDS] = [15, 20];
const MANY = 3;
/** A product's price stands within this many blocks of its name, and has at most this many words. */
const PRICE_REACH = 8;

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
  const { outline, title, boxesOfKind } = selection.layout;
  const keptWords = selection.keptWords();
  const total = totalOver(keptWords, 0, outline.blocks.length);
  for (const box of outline.boxes) {
    const isTalk = box.names.hints & (HINT.reviews | HINT.related) && box.first > (title?.index ?? Infinity);
    if (!isTalk || box.words < MIN_REVIEW_WORDS) continue;
    const isOneOfMany = box.names.hints & HINT.reviews && (boxesOfKind.get(box.kind) ?? 0) >= MANY;
    if (!isOneOfMany && selection.scoreOf(box) >= SURE) continue;
    if (total - totalOver(keptWords, box.first, box.end) >= MIN_PRODUCT_WORDS) selection.set(box, false);
  }
}

/** A price is too short for the model to be sure of. */
export function keepPrice({ blocks, layout: { title }, kept }: Selection): void {
  const near = title ? blocks.slice(title.index + 1, title.index + 1 + PRICE_REACH) : [];
  const price = near.find(
    ({ currencies, numbers, words, linked }) => currencies > 0 && numbers > 0 && words <= PRICE_REACH && !linked,
  );
  if (price) kept[price.index] = 1;
}
