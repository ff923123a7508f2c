import type { JsonObject } from '../../core/index.js';
import { type ElementNode, find, named } from '../../dom/index.js';
import { type Locale, lineOf, mentionsIn, pricesIn } from '../price/index.js';
import { type RankedList, spread } from './groups.js';

/** A list of products or articles scores several times this. */
const FIRM_SCORE = 25;
const RIVAL_SHARE = 0.5;
const MANY_PRICES = 8;

/** How many prices stand by themselves on the page, outside its menus and the list. */
function pricesOutside(root: ElementNode, items: ElementNode[], locale: Locale): number {
  const inList = new Set(items);
  const line = lineOf(
    find(root, named('body')) ?? root,
    (box) => inList.has(box) || /^(nav|footer|header|aside)$/.test(box.name),
  );
  return mentionsIn(line, locale).filter(({ isInProse, role }) => !isInProse && role !== 'aside').length;
}

/** Why the first of a page's lists may not be the one that the page is about. `rows` are what was read from it. */
export function doubtAbout(
  [best, ...others]: RankedList[],
  rows: JsonObject[],
  root: ElementNode,
  locale: Locale,
): string | undefined {
  if (!best) return undefined;
  const shareWith = (name: string): number => rows.filter((row) => row[name] !== undefined).length / rows.length;
  const isPriced = shareWith('price') >= 0.5;
  const sells = ({ items }: RankedList): boolean =>
    spread(items, 10).filter((item) => find(item, named('img')) && pricesIn(item, locale).price).length >
    Math.min(items.length, 10) / 2;
  if (best.score < FIRM_SCORE && (best.isAside || !isPriced) && best.items[0]?.name !== 'tr')
    return 'it looks little like a list of products or articles, and scripts may draw the real one';
  if (others.some((other) => other.score > RIVAL_SHARE * best.score && (!isPriced || sells(other))))
    return 'another list is nearly as likely';
  if (!isPriced && (others.some(sells) || pricesOutside(root, best.items, locale) >= MANY_PRICES))
    return 'most of its items have no price, though other things on the page have';
  const [first = ''] = Object.keys(rows[0] ?? {});
  const isMixed = shareWith(first) < 0.7 || (shareWith('price') > 0 && shareWith('price') < 0.65);
  return isMixed || rows.length > 1.5 * best.items.length ? 'its items are unlike each other' : undefined;
}
