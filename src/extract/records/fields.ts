import type { JsonObject } from '../../core/index.js';
import { closest, type ElementNode } from '../../dom/index.js';
import { selectElements, selectorsFor, uniqueSelector, xpathQuery } from '../../select/index.js';
import { choosePrices, isConcealed, type Locale, shownMentions } from '../price/index.js';
import { signatureOf, spread } from './groups.js';
import { columnName, isPrice } from './meanings.js';
import { type Column, nameSlots } from './names.js';
import { findSlots, type Slot, tellingSlots } from './slots.js';

const MAX_FIELDS = 20;
const MAX_SLOTS = 120;
const SAMPLE_SIZE = 30;
const SEEN = ':not([hidden], .hidden, .hide, .d-none, [style*="none"])';

/** The selector whose first match is the slot's element in most items, and nothing in those that lack it. */
function selectorOf({ found, label, kind }: Slot, items: ElementNode[]): string | undefined {
  const [first] = found;
  if (!first) return undefined;
  const [item, { node }] = first;
  const candidates = new Set([
    ...selectorsFor(node, item),
    ...selectorsFor(node, item, true),
    uniqueSelector(node, item),
  ]);
  let best = { selector: '', errors: Infinity };
  for (const candidate of candidates) {
    const plain = label ? `${candidate}:contains("${label}")` : candidate;
    if (selectElements(item, plain)[0] !== node) continue;
    const isUnseen = (match: ElementNode | undefined, other: ElementNode): boolean =>
      kind === 'text' && !!match && closest(match, (box) => box === other || isConcealed(box)) !== other;
    const selector = items.some((other) => isUnseen(selectElements(other, plain)[0], other)) ? plain + SEEN : plain;
    const errors = items.reduce((sum, other) => {
      const [match] = selectElements(other, selector);
      if (match === found.get(other)?.node) return sum;
      // In an item without the slot, a match is often the same thing under another class.
      return sum + (found.has(other) || isUnseen(match, other) ? 1 : 0.3);
    }, 0);
    if (errors < best.errors) best = { selector, errors };
    if (errors === 0) break;
  }
  return best.errors <= found.size / 2 ? best.selector : undefined;
}

export const elementAt = (path: string, item: ElementNode): ElementNode | undefined =>
  xpathQuery(path)(item).find((node) => node.kind === 'element');

/** The sibling that carries on each item, as a `<dd>` does its `<dt>`. */
function sequelsOf(
  items: ElementNode[],
  all: Set<ElementNode>,
): { source: string; sequels: ElementNode[] } | undefined {
  const sequels = items
    .flatMap((item) => elementAt('following-sibling::*[1]', item) ?? [])
    .filter((next) => !all.has(next));
  const [first] = sequels;
  const isRegular =
    first && sequels.length === items.length && sequels.every((next) => signatureOf(next) === signatureOf(first));
  return isRegular && /^(dd|tr)$/.test(first.name) ? { source: `+ ${first.name}`, sequels } : undefined;
}

/**
 * Prices are read from the whole item, since a card on sale is marked up unlike the others. That needs enough items
 * with a price that stands apart: an amount in a headline is none.
 */
function priceFields(sample: ElementNode[], locale: Locale, source?: string): JsonObject[] {
  const isApart = (item: ElementNode): boolean => {
    const { current } = choosePrices(shownMentions(item, locale));
    return current !== undefined && (!current.isInProse || current.isNamed);
  };
  if (sample.filter(isApart).length <= sample.length / 4) return [];
  return [
    { name: 'price', source, type: 'current_price' },
    // It is there even if nothing is on sale, since something may be on a later page.
    { name: 'regularPrice', source, type: 'regular_price' },
  ];
}

/** The fields that read a list's items. */
export function fieldsOf(items: ElementNode[], locale: Locale): JsonObject[] {
  const sample = spread(items, SAMPLE_SIZE);
  const { source, sequels = [] } = sequelsOf(sample, new Set(items)) ?? {};
  const slotsOf = (scopes: ElementNode[]): Slot[] => tellingSlots(findSlots(scopes), scopes.length).slice(0, MAX_SLOTS);
  const [own, following] = [slotsOf(sample), slotsOf(sequels)];
  // A table's header says what each of its amounts is.
  const isHeaded = own.some(
    (slot) => isPrice(slot) && [...slot.found].some(([item, { node }]) => node.parent === item && columnName(node)),
  );
  const ownPrices = isHeaded ? [] : priceFields(sample, locale);
  const prices = ownPrices.length > 0 || isHeaded ? ownPrices : priceFields(sequels, locale, source);

  const selectors = new Map<Slot, string | undefined>();
  const isReachable = (slot: Slot): boolean => {
    if ([...slot.found].every(([item, { node }]) => item === node)) return true;
    if (!selectors.has(slot)) selectors.set(slot, selectorOf(slot, own.includes(slot) ? sample : sequels));
    return selectors.get(slot) !== undefined;
  };
  const name = (slots: Slot[]): Column[] => nameSlots(slots, sample.length, prices.length > 0);
  // Finding a selector is the costly step, so it is done only for the slots that make a column.
  let slots = [...own, ...following];
  let columns = name(slots);
  for (;;) {
    const lost = columns.flatMap((column) => column.slots).filter((slot) => !isReachable(slot));
    if (lost.length === 0) break;
    slots = slots.filter((slot) => !lost.includes(slot));
    columns = name(slots);
  }

  const fields = columns.map(
    ({ slots: all, name: columnsName, ...reading }): JsonObject => ({
      name: columnsName,
      source: own.includes(all[0]) ? undefined : source,
      selector: [...new Set(all.flatMap((slot) => selectors.get(slot) ?? []))].join(', ') || undefined,
      attribute: all[0].attribute,
      ...reading,
    }),
  );
  fields.splice(Number(columns[0]?.type !== 'url'), 0, ...prices);
  const counts = new Map<unknown, number>();
  return fields.slice(0, MAX_FIELDS).map((field) => {
    const count = (counts.get(field.name) ?? 0) + 1;
    counts.set(field.name, count);
    return count > 1 ? { ...field, name: `${field.name}_${count}` } : field;
  });
}
