import type { JsonObject } from '../core/index.js';
import type { Change, FieldChange } from './change.js';
import { type Flat, flatten, textOf } from './flat.js';
import { guessKey, isIdentifier } from './key.js';
import { unifyNumbers } from './numbers.js';

function changedFields(older: Flat, newer: Flat): FieldChange[] {
  return [...new Set([...newer.values.keys(), ...older.values.keys()])].flatMap((field) => {
    const [before, after] = [older.values.get(field), newer.values.get(field)];
    return before?.compared === after?.compared ? [] : { field, old: before?.value ?? null, new: after?.value ?? null };
  });
}

/** Pairs rows that have the same key, one to one and in order. Returns the pairs and the rows left on each side. */
function pairUp(older: Flat[], newer: Flat[], keyOf: (row: Flat) => string) {
  const waiting = new Map<string, Flat[]>();
  for (const row of older.toReversed()) {
    const key = keyOf(row);
    if (!waiting.get(key)?.push(row)) waiting.set(key, [row]);
  }
  const pairs = new Map<Flat, Flat>();
  const added = newer.filter((row) => {
    const match = waiting.get(keyOf(row))?.pop();
    if (match) pairs.set(match, row);
    return !match;
  });
  return { pairs, added, removed: older.filter((row) => !pairs.has(row)) };
}

const contentOf = ({ values }: Flat): string =>
  JSON.stringify([...values].map(([name, { compared }]) => `${name}=${compared}`).sort());

/** Compares two lists of records, whatever their order. `key` names the fields that identify one. */
export function diffRecords(
  oldRows: JsonObject[],
  newRows: JsonObject[],
  given?: string[],
): { changes: Change[]; key: string[]; fields: string[] } {
  const [older, newer] = [oldRows.map(flatten), newRows.map(flatten)];
  const names = new Set<string>();
  for (const row of [...newer, ...older]) for (const name of row.values.keys()) names.add(name);
  const key = given ?? guessKey(older, newer, [...names]);
  for (const name of names) if (!isIdentifier(name)) unifyNumbers(name, older, newer);
  const label = (row: Flat): string =>
    textOf(row, key).filter(Boolean).join(' ') ||
    (row.values.size === 1 ? textOf(row, [...row.values.keys()]).join() : JSON.stringify(row.record));

  // Equal records go first, so that records which share a key are not paired by chance.
  const differing = pairUp(older, newer, contentOf);
  const keyOf = (row: Flat): string =>
    textOf(row, key).some(Boolean) ? JSON.stringify(textOf(row, key)) : contentOf(row);
  // Two runs of one record each are about the same thing, whatever it is now called.
  const isSingle = !given && older.length === 1 && newer.length === 1 && !key.some(isIdentifier);
  const { pairs, added, removed } = pairUp(differing.removed, differing.added, isSingle ? () => '' : keyOf);
  const change = (kind: Change['change'], row: Flat, fields: FieldChange[] = []): Change => ({
    change: kind,
    key: label(row),
    record: row.record,
    fields,
  });
  const changes = [
    ...added.map((row) => change('added', row)),
    ...removed.map((row) => change('removed', row)),
    ...[...pairs].map(([before, after]) => change('changed', after, changedFields(before, after))),
  ];
  return { changes, key, fields: [...names] };
}
