import type { JsonObject } from '../../core/index.js';
import { type ElementNode, find, named } from '../../dom/index.js';
import { type Locale, lineOf, mentionsIn } from '../price/index.js';
import type { RankedList } from './groups.js';

/** A list of products or articles scores several times this. */
const FIRM_SCORE = 25;
const RIVAL_SHARE = 0.6;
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
  [best, rival]: RankedList[],
  rows: JsonObject[],
  root: ElementNode,
  locale: Locale,
): string | undefined {
  if (!best) return undefined;
  const shareWith = (name: string): number => rows.filter((row) => row[name] !== undefined).length / rows.length;
  if (best.score < FIRM_SCORE && (best.isAside || shareWith('price') < 0.5) && best.items[0]?.name !== 'tr')
    return 'it looks little like a list of products or articles, and scripts may draw the real one';
  if (rival && rival.score > RIVAL_SHARE * best.score) return 'another list is nearly as likely';
  if (shareWith('price') < 0.5 && pricesOutside(root, best.items, locale) >= MANY_PRICES)
    return 'most of its items have no price, though the page shows many';
  const [first = ''] = Object.keys(rows[0] ?? {});
  return shareWith(first) < 0.7 || rows.length > 1.5 * best.items.length
    ? 'its items are unlike each other'
    : undefined;
}
