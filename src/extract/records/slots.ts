import { withoutFragment } from '../../core/index.js';
import { childElements, type ElementNode, isHeading, nameSet, readableText, UNREAD_TAGS } from '../../dom/index.js';
import { looksLikePrice } from '../price/index.js';
import { imageAddress } from '../schema/values.js';
import { signatureOf } from './groups.js';

/** One place in the items of a list, and what each item has there. */
export interface Slot {
  /** `title` and `alt` are those attributes, which may name an item better than its text does. */
  kind: 'text' | 'link' | 'image' | 'title' | 'alt';
  /** By item. */
  found: Map<ElementNode, { node: ElementNode; value: string }>;
}

const PASSED_OVER = nameSet('svg select button noscript input');
const MAX_REPEATS = 3;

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

export function findSlots(items: ElementNode[]): Slot[] {
  const slots = new Map<string, Slot>();
  for (const item of items) {
    const repeats = new Map<string, number>();
    const add = (kind: Slot['kind'], path: string, node: ElementNode, value: string | undefined): void => {
      const count = repeats.get(kind + path) ?? 0;
      repeats.set(kind + path, count + 1);
      if (!value || (count >= MAX_REPEATS && node.name !== 'td')) return;
      const key = `${kind} ${path} ${count}`;
      const slot = slots.get(key) ?? { kind, found: new Map() };
      slots.set(key, slot);
      slot.found.set(item, { node, value });
    };
    const visit = (element: ElementNode, path: string, isRead: boolean): void => {
      if (UNREAD_TAGS.has(element.name) || PASSED_OVER.has(element.name)) return;
      const { href = '' } = element.attributes;
      if (element.name === 'a' && !/^(#|javascript:)/.test(href)) add('link', path, element, withoutFragment(href));
      if (element.name === 'img') add('image', path, element, imageAddress(element));
      if (element.name === 'a') add('title', path, element, element.attributes.title?.trim());
      if (element.name === 'img') add('alt', path, element, element.attributes.alt?.trim());
      const isValue = !isRead && isOneValue(element, element === item);
      // A list may style its headings in several ways, so their level alone tells them apart.
      if (isValue || (element === item && hasOwnText(item)))
        add('text', isHeading(element) ? element.name : path, element, readableText(element));
      // Only the last two steps count, since a badge or a sale adds wrappers to some items.
      for (const child of childElements(element))
        visit(child, `${element === item ? '' : signatureOf(element)} ${signatureOf(child)}`, isRead || isValue);
    };
    visit(item, '', false);
  }
  return [...slots.values()];
}

const valuesOf = ({ found }: Slot): string[] => [...found.values()].map(({ value }) => value);

/** Drops the slots that are rare, that are the same label in every item, or that repeat another. */
export function tellingSlots(slots: Slot[], itemCount: number): Slot[] {
  const kept: Slot[] = [];
  // Of two links to one page, the one without a fragment is kept.
  const hasFragment = (slot: Slot): number =>
    Number(slot.kind === 'link' && shareOf(slot, (_value, node) => node.attributes.href?.includes('#')) > 0.5);
  for (const slot of slots.toSorted((a, b) => hasFragment(a) - hasFragment(b))) {
    const values = valuesOf(slot);
    const isLabel =
      new Set(values).size === 1 &&
      !/\d/.test(slot.kind === 'text' ? (values[0] ?? '') : '') &&
      (values.length === itemCount || slot.kind !== 'text');
    const isRepeat = kept.some(
      (other) =>
        other.kind === slot.kind &&
        [...slot.found].every(([item, { value }]) => other.found.get(item)?.value === value),
    );
    if (values.length >= Math.max(1, itemCount / 5) && !isLabel && !isRepeat) kept.push(slot);
  }
  return kept;
}

export const shareOf = (slot: Slot, test: (value: string, node: ElementNode) => unknown): number =>
  [...slot.found.values()].filter(({ value, node }) => test(value, node)).length / slot.found.size;

export const varietyOf = (slot: Slot): number => new Set(valuesOf(slot)).size;
