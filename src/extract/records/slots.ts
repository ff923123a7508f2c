import { withoutFragment } from '../../core/index.js';
import {
  childElements,
  closest,
  type ElementNode,
  find,
  isHeading,
  nameSet,
  readableText,
  UNREAD_TAGS,
} from '../../dom/index.js';
import { isConcealed, looksLikePrice } from '../price/index.js';
import { imageAddress } from '../schema/values.js';
import { signatureOf } from './groups.js';

/** One place in the items of a list, and what each item has there. */
export interface Slot {
  kind: 'text' | 'link' | 'image' | 'attribute';
  /** A link's `title` or a picture's `alt` may name an item better than its text does, and stars are seldom text. */
  attribute?: string;
  /** The words before the colon that all its values start with. */
  label?: string;
  /** Set if it is one of a run of like elements, such as tags. The slots of one run share it. */
  run?: string;
  /** By item. */
  found: Map<ElementNode, { node: ElementNode; value: string }>;
}

const PASSED_OVER = nameSet('svg select button noscript input');
const MAX_REPEATS = 3;
export const LABEL = /^(\p{L}[\p{L} #()/.-]{1,30}?) ?[:：]\s*(?!\/\/)\S/u;
const DATA_ATTRIBUTE = /^data-(?:(?:product[-_]?)?(?:sku|brand)|asin|(?:average-)?rating)$/;

const isTitleLike = (element: ElementNode): boolean => isHeading(element) || element.name === 'a';

/** Whether two like elements are entries of one list, such as of tags or of colours to choose from. */
function areListed(first: ElementNode, other: ElementNode): boolean {
  const entryOf = (node: ElementNode, beside: ElementNode) =>
    closest(node, ({ parent }) => closest(beside.parent, (box) => box === parent, 6) !== undefined, 6);
  const entry = entryOf(first, other);
  if (!entry || /^t[dr]$/.test(entry.name)) return false;
  const isEntry = ({ name }: ElementNode): boolean => /^(li|a|label|input|img)$/.test(name);
  return isEntry(entry) || (readableText(entry) === readableText(first) && find(entry, isEntry) !== undefined);
}

const hasOwnText = ({ children }: ElementNode): boolean =>
  children.some((child) => child.kind === 'text' && /[\p{L}\d]/u.test(child.text));

/** A cell that sets several things below each other, such as a title and its authors. */
function isStack(cell: ElementNode): boolean {
  const parts = childElements(cell).filter((part) => readableText(part));
  return !hasOwnText(cell) && parts.length > 1 && parts.some((part) => /^(div|p|h[1-6])$/.test(part.name));
}

/** Text that is read as one value, however it is marked up inside. */
function isOneValue(element: ElementNode, isItem: boolean): boolean {
  if (isHeading(element)) return true;
  if (element.name === 'td') return !isStack(element);
  if (hasOwnText(element)) return !isItem || childElements(element).length === 0;
  // A price is often cut into its sign, its whole part and its cents.
  const text = isItem || childElements(element).length < 2 ? '' : readableText(element);
  return /^\D{0,4}\d[\d.,]*\D{0,4}$/.test(text) && looksLikePrice(text);
}

/** The attributes of an element that may be worth a column. */
function* tellingAttributes({ name, attributes }: ElementNode): Generator<[attribute: string, value: string]> {
  for (const [attribute, value = ''] of Object.entries(attributes)) {
    const isName = attribute === (name === 'a' ? 'title' : name === 'img' ? 'alt' : '');
    const isRating =
      /^(title|aria-label|alt)$/.test(attribute) && value.length < 80 && /\d.*(5|star|review)/i.test(value);
    if (isName || isRating || DATA_ATTRIBUTE.test(attribute)) yield [attribute, value.trim()];
  }
  if (/^(sku|ratingValue|reviewCount|brand)$/.test(attributes.itemprop ?? ''))
    yield ['content', attributes.content ?? ''];
}

export function findSlots(items: ElementNode[]): Slot[] {
  const slots = new Map<string, Slot>();
  const runs = new Set<string>();
  for (const item of items) {
    const repeats = new Map<string, { count: number; first: ElementNode }>();
    const add = (traits: Omit<Slot, 'found'>, path: string, node: ElementNode, value: string | undefined): void => {
      const run = `${traits.kind} ${traits.attribute} ${path}`;
      const { count = 0, first = node } = repeats.get(run) ?? {};
      repeats.set(run, { count: count + 1, first });
      if (!value || (count >= MAX_REPEATS && node.name !== 'td')) return;
      if (count > 0 && traits.kind === 'text' && areListed(first, node)) runs.add(run);
      const slot = slots.get(`${run} ${count}`) ?? { ...traits, run, found: new Map() };
      slots.set(`${run} ${count}`, slot);
      slot.found.set(item, { node, value });
    };
    const visit = (element: ElementNode, path: string, isRead: boolean): void => {
      if (UNREAD_TAGS.has(element.name)) return;
      for (const [attribute, value] of tellingAttributes(element))
        add({ kind: 'attribute', attribute }, path, element, value);
      if (PASSED_OVER.has(element.name)) return;
      const { href = '' } = element.attributes;
      if (element.name === 'a' && !/^(#|javascript:)/.test(href))
        add({ kind: 'link' }, path, element, withoutFragment(href));
      if (element.name === 'img') add({ kind: 'image' }, path, element, imageAddress(element));
      // A card may keep "Sold out" ready, unseen.
      const isUnseen = element !== item && isConcealed(element);
      const isValue = !isRead && !isUnseen && isOneValue(element, element === item);
      if (isValue || (element === item && hasOwnText(item))) {
        const text = readableText(element);
        // A list may style its headings in several ways, so their level alone tells them apart.
        add({ kind: 'text' }, isHeading(element) ? element.name : path, element, text);
        const label = element.name === 'td' || closest(element, isTitleLike, 2) ? undefined : LABEL.exec(text)?.[1];
        if (label && !repeats.has(`text undefined ${label}`)) add({ kind: 'text', label }, label, element, text);
      }
      // Only the last two steps count, since a badge or a sale adds wrappers to some items.
      for (const child of childElements(element))
        visit(
          child,
          `${element === item ? '' : signatureOf(element)} ${signatureOf(child)}`,
          isRead || isValue || isUnseen,
        );
    };
    visit(item, '', false);
  }
  const all = [...slots.values()].map((slot) => (runs.has(slot.run ?? '') ? slot : { ...slot, run: undefined }));
  // Which facts an item lists, and so where each stands, differs from item to item. Their labels do not.
  const labelled = all.filter(({ label, found }) => label && found.size >= Math.max(2, items.length / 5));
  const taken = new Set(labelled.flatMap(({ found }) => [...found.values()].map(({ node }) => node)));
  const isTaken = (slot: Slot): boolean =>
    slot.kind === 'text' && shareOf(slot, (_text, node) => taken.has(node)) > 0.5;
  return all.filter((slot) => (slot.label ? labelled.includes(slot) : !isTaken(slot)));
}

const valuesOf = ({ found }: Slot): string[] => [...found.values()].map(({ value }) => value);

/** Drops the slots that are the same label in every item, or that repeat another. */
export function tellingSlots(slots: Slot[], itemCount: number): Slot[] {
  const kept: Slot[] = [];
  // Of two links to one page, the one without a fragment is kept.
  const hasFragment = (slot: Slot): number =>
    Number(slot.kind === 'link' && shareOf(slot, (_value, node) => node.attributes.href?.includes('#')) > 0.5);
  for (const slot of slots.toSorted((a, b) => hasFragment(a) - hasFragment(b))) {
    const values = valuesOf(slot);
    const [first = ''] = values;
    const isFact =
      slot.kind === 'text' &&
      (/\d/.test(first) ||
        slot.label ||
        /^in stock/i.test(first) ||
        shareOf(slot, (_text, node) => node.name === 'time') > 0);
    const isLabel = varietyOf(slot) === 1 && !isFact && (values.length === itemCount || slot.kind !== 'text');
    const isRepeat = kept.some(
      (other) =>
        other.kind === slot.kind &&
        [...slot.found].every(([item, { value }]) => other.found.get(item)?.value === value),
    );
    if (!isLabel && !isRepeat) kept.push(slot);
  }
  return kept;
}

export const shareOf = (slot: Slot, test: (value: string, node: ElementNode) => unknown): number =>
  [...slot.found.values()].filter(({ value, node }) => test(value, node)).length / slot.found.size;

export const varietyOf = (slot: Slot): number => new Set(valuesOf(slot)).size;
