import type { JsonObject } from '../../core/index.js';
import type { ElementNode } from '../../dom/index.js';
import { commonSelector, selectElements, selectorsFor, uniqueSelector, xpathQuery } from '../../select/index.js';
import { findMainList, signatureOf, spread } from './groups.js';
import { nameSlots } from './names.js';
import { findSlots, type Slot, tellingSlots } from './slots.js';

const MAX_FIELDS = 20;
const SAMPLE_SIZE = 30;

/** The selector whose first match is the slot's element in most items, and nothing in those that lack it. */
function selectorOf({ found }: Slot, items: ElementNode[]): string | undefined {
  const [first] = found;
  if (!first) return undefined;
  const [item, { node }] = first;
  let best = { selector: '', errors: Infinity };
  for (const selector of new Set([
    ...selectorsFor(node, item),
    ...selectorsFor(node, item, true),
    uniqueSelector(node, item),
  ])) {
    if (selectElements(item, selector)[0] !== node) continue;
    const wrong = items.filter((other) => selectElements(other, selector)[0] !== found.get(other)?.node);
    // In an item without the slot, a match is often the same thing under another class.
    const errors = wrong.reduce((sum, other) => sum + (found.has(other) ? 1 : 0.3), 0);
    if (errors < best.errors) best = { selector, errors };
    if (errors === 0) break;
  }
  return best.errors <= found.size / 2 ? best.selector : undefined;
}

const elementAt = (path: string, item: ElementNode): ElementNode | undefined =>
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

/** The slots of some items that a selector can reach, each with its part of a field. */
function reachableSlots(items: ElementNode[], source?: string): [Slot, JsonObject][] {
  const isItem = ({ found }: Slot): boolean => [...found].every(([item, { node }]) => item === node);
  return tellingSlots(findSlots(items), items.length)
    .slice(0, 2 * MAX_FIELDS)
    .flatMap((slot): [Slot, JsonObject][] => {
      const selector = isItem(slot) ? undefined : selectorOf(slot, items);
      return selector || isItem(slot) ? [[slot, { source, selector }]] : [];
    });
}

/** Finds the page's main list, and writes a schema that reads it. */
export function inferSchema(tree: ElementNode): JsonObject | undefined {
  const items = (findMainList(tree) ?? []).map(
    (item) => (item.name === 'dd' && elementAt('preceding-sibling::*[1][self::dt]', item)) || item,
  );
  const baseSelector = commonSelector(items, tree);
  const sample = spread(items, SAMPLE_SIZE);
  const { source, sequels = [] } = sequelsOf(sample, new Set(items)) ?? {};
  const places = new Map([...reachableSlots(sample), ...reachableSlots(sequels, source)]);
  const fields = nameSlots([...places.keys()])
    .slice(0, MAX_FIELDS)
    .map(({ slot, name, ...reading }) => ({ name, ...places.get(slot), ...reading }));
  return baseSelector && fields.length > 0 ? { name: 'records', baseSelector, fields } : undefined;
}
