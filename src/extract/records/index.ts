import type { JsonObject } from '../../core/index.js';
import type { ElementNode } from '../../dom/index.js';
import { commonSelector, selectElements, selectorsFor, uniqueSelector } from '../../select/index.js';
import { findMainList, spread } from './groups.js';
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

/** Finds the page's main list, and writes a schema that reads it. */
export function inferSchema(tree: ElementNode): JsonObject | undefined {
  const items = findMainList(tree) ?? [];
  const baseSelector = commonSelector(items, tree);
  const sample = spread(items, SAMPLE_SIZE);
  const slots = tellingSlots(findSlots(sample), sample.length).slice(0, 2 * MAX_FIELDS);
  const isItem = ({ found }: Slot): boolean => [...found].every(([item, { node }]) => item === node);
  const selectors = new Map(slots.map((slot) => [slot, isItem(slot) ? '' : selectorOf(slot, sample)]));
  const fields = nameSlots(slots.filter((slot) => selectors.get(slot) !== undefined))
    .slice(0, MAX_FIELDS)
    .map(({ slot, name, type }) => ({ name, selector: selectors.get(slot) || undefined, type }));
  return baseSelector && fields.length > 0 ? { name: 'records', baseSelector, fields } : undefined;
}
