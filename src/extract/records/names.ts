import { toIsoDate } from '../../content/index.js';
import { childElements, closest, type ElementNode, find, isHeading, named, readableText } from '../../dom/index.js';
import { rankedClasses } from '../../select/index.js';
import { looksLikePrice } from '../price/index.js';
import { type Slot, shareOf, varietyOf } from './slots.js';

export interface NamedSlot {
  slot: Slot;
  name: string;
  type: 'text' | 'url' | 'price' | 'date' | 'attribute';
  attribute?: string;
}

const MEANING =
  /author|brand|vendor|rating|review|category|tag|badge|location|company|stock|sku|description|summary|excerpt|subtitle|date|time/i;

const STYLE_WORD =
  /^(link|btn|button|item|small|large|base|primary|secondary|display|value|content|wrapper|inner|bold|muted|only|white|black|gr[ae]y|sticky|visuallyhidden|title|url|image|price)$/;
const CREDIT = /author|byline|vendor|seller|user-?name/i;
const MAX_OTHER_LINKS = 2;

const isPrice = (slot: Slot): boolean => slot.kind === 'text' && shareOf(slot, looksLikePrice) > 0.7;
const isDate = (slot: Slot): boolean =>
  slot.kind === 'text' &&
  shareOf(slot, (value, { attributes }) => value.length < 40 && toIsoDate(attributes.datetime ?? value)) === 1;
const isAttribute = ({ kind }: Slot): boolean => kind === 'title' || kind === 'alt';
const isStruck = ({ name, attributes }: ElementNode): boolean =>
  /^(del|s|strike)$/.test(name) ||
  /compare|strike|line-through|(old|was|original)[-_]?price|price[-_]*(old|was)/i.test(attributes.class ?? '');
const isOldPrice = (slot: Slot): boolean => shareOf(slot, (_value, node) => closest(node, isStruck, 3)) > 0.5;
const toName = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, '_')
    .replace(/^_|_$/g, '')
    .slice(0, 40);

function columnName(node: ElementNode): string | undefined {
  const table = node.name === 'td' && node.parent ? closest(node, named('table')) : undefined;
  const row = table && find(table, named('th'))?.parent;
  const header = row && node.parent && childElements(row)[childElements(node.parent).indexOf(node)];
  return header && header.name === 'th' ? toName(readableText(header)) : undefined;
}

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

function titleScore(slot: Slot, links: Slot[]): number {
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
    (isAttribute(slot) ? 0.5 : 1 - 0.8 * Math.min(1, 3 * shareOf(slot, isCutShort))) *
    (0.3 + shareOf(slot, (value) => value.length > 10 && value.length < 160)) *
    shareOf(slot, (value) => /\p{L}/u.test(value))
  );
}

const best = (slots: Slot[], score: (slot: Slot) => number): Slot | undefined =>
  slots.toSorted((a, b) => score(b) - score(a))[0];

function ownName(slot: Slot, node: ElementNode): string {
  if (slot.kind !== 'text') return slot.kind;
  if (isPrice(slot)) return isOldPrice(slot) ? 'old_price' : 'price';
  if (isDate(slot)) return 'date';
  const word = rankedClasses(node)
    .lasting.map((name) => name.split(/__|-/).at(-1) ?? '')
    .find((name) => /^[a-z]{3,14}$/.test(name) && !STYLE_WORD.test(name));
  const meaning = MEANING.exec(`${node.attributes.class} ${node.parent?.attributes.class}`)?.[0];
  const isProse = shareOf(slot, (value) => value.length > 60) > 0.5;
  return toName(node.attributes.itemprop ?? meaning ?? (isProse ? 'description' : (word ?? ''))) || 'text';
}

/** Names the slots, and puts the title, price, address and image first. */
export function nameSlots(slots: Slot[]): NamedSlot[] {
  const ofKind = (kind: Slot['kind']): Slot[] => slots.filter((slot) => slot.kind === kind);
  const title = best(
    slots.filter((slot) => isAttribute(slot) || (slot.kind === 'text' && !isPrice(slot) && !isDate(slot))),
    (slot) => titleScore(slot, ofKind('link')),
  );
  const titleLinks = [...(title?.found.values() ?? [])].map(
    ({ node }) => (closest(node, named('a')) ?? find(node, named('a')))?.attributes.href,
  );
  const url = best(
    ofKind('link'),
    (slot) => varietyOf(slot) * (1 + shareOf(slot, (value) => titleLinks.includes(value))),
  );
  const price = best(slots.filter(isPrice), (slot) => slot.found.size * (isOldPrice(slot) ? 0.3 : 1));
  const leading = new Map([
    [title, 'title'],
    [price, 'price'],
    [url, 'url'],
    [best(ofKind('image'), varietyOf), 'image'],
  ]);
  const otherLinks = ofKind('link')
    .filter((slot) => slot !== url)
    .slice(0, MAX_OTHER_LINKS);
  const ordered = [
    ...[...leading.keys()].filter((slot) => slot !== undefined),
    ...slots.filter((slot) => !leading.has(slot) && (slot.kind === 'text' || otherLinks.includes(slot))),
  ];
  const counts = new Map<string, number>();
  return ordered.flatMap((slot): NamedSlot | [] => {
    const [first] = slot.found;
    if (!first) return [];
    const [item, { node }] = first;
    const name = (node.parent === item && columnName(node)) || leading.get(slot) || ownName(slot, node);
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    if (isAttribute(slot)) return { slot, name, type: 'attribute', attribute: slot.kind };
    const type = slot.kind !== 'text' ? 'url' : isPrice(slot) ? 'price' : isDate(slot) ? 'date' : 'text';
    return { slot, name: count > 1 ? `${name}_${count}` : name, type };
  });
}
