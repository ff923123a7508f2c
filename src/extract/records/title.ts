import { closest, type ElementNode, find, isHeading, named } from '../../dom/index.js';
import { type Slot, shareOf, varietyOf } from './slots.js';

const CREDIT = /author|byline|vendor|seller|user-?name/i;

/** A title is usually spelt out again in the address that it leads to. */
function spellsAddress({ found }: Slot, links: Slot[]): number {
  const shares = [...found].map(([item, { value }]) => {
    const words = value.toLowerCase().match(/\p{L}{3,}/gu) ?? [];
    const addresses = links.slice(0, 3).map((link) => link.found.get(item)?.value.toLowerCase() ?? '');
    return Math.max(
      0,
      ...addresses.map((address) => words.filter((word) => address.includes(word)).length / (words.length + 1)),
    );
  });
  return shares.reduce((sum, share) => sum + share, 0) / found.size;
}

/** How likely a slot is to hold the items' titles. */
export function titleScore(slot: Slot, links: Slot[]): number {
  const isCutShort = (value: string, node: ElementNode): boolean => {
    const stem = value.replace(/\s?(\.{3}|…)$/, '');
    return (
      stem !== value && !!(closest(node, named('a')) ?? find(node, named('a')))?.attributes.title?.startsWith(stem)
    );
  };
  const near = (test: (element: ElementNode) => boolean): number =>
    shareOf(slot, (_value, node) => closest(node, test, 2));
  const signs =
    3 * near(isHeading) +
    2 * near(({ attributes }) => /title|name|headline/i.test(`${attributes.class} ${attributes.itemprop}`)) +
    near(named('a'));
  return (
    (signs + 4 * spellsAddress(slot, links) + 1) *
    varietyOf(slot) *
    (1 - 0.6 * near(({ attributes }) => CREDIT.test(attributes.class ?? ''))) *
    (slot.attribute ? 0.5 : 1 - 0.8 * Math.min(1, 3 * shareOf(slot, isCutShort))) *
    (0.3 + shareOf(slot, (value) => value.length > 10 && value.length < 160)) *
    shareOf(slot, (value) => /\p{L}/u.test(value))
  );
}
