import { isJsonObject, type Json, type JsonObject, tryParseJson } from '../core/index.js';
import { cellText } from '../tabular/index.js';
import type { Change, FieldChange } from './change.js';

/** Where `extract` puts the page that a record came from. */
const PAGE = '_url';
const MAX_DEPTH = 32;
/** Names that mark a record's identity, best first. */
const KEY_NAMES = [
  /(^|[._ ])(id|sku|isbn|gtin|code|key)$/i,
  /(^|[._ ])(url|href|link)$/i,
  /(^|[._ ])(name|title|headline)$/i,
];

/** A record's values by dotted name, each with the text by which it is compared. */
interface Flat {
  record: JsonObject;
  values: Map<string, { value: Json; text: string }>;
}

const inKeyOrder = (_: string, value: unknown): unknown =>
  isJsonObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** A cell has no type, so 3 equals "3", and an empty value equals a missing one. */
function flatten(record: JsonObject): Flat {
  const values: Flat['values'] = new Map();
  function add(name: string, given: Json | undefined, depth: number): void {
    const value = (typeof given === 'string' && /^[[{]/.test(given) ? tryParseJson(given) : undefined) ?? given ?? null;
    if (isJsonObject(value) && depth < MAX_DEPTH) {
      for (const [key, inner] of Object.entries(value)) add(depth === 0 ? key : `${name}.${key}`, inner, depth + 1);
      return;
    }
    const isNested = Array.isArray(value) && value.some((item) => typeof item === 'object');
    const text = (isNested ? JSON.stringify(value, inKeyOrder) : cellText(value)).trim().normalize();
    if (text) values.set(name, { value, text });
  }
  add('', record, 0);
  return { record, values };
}

const textOf = (row: Flat, names: string[]): string[] => names.map((name) => row.values.get(name)?.text ?? '');

function isKey(rows: Flat[], names: string[]): boolean {
  const keys = rows.map((row) => textOf(row, names));
  return keys.every((key) => key.some(Boolean)) && new Set(keys.map((key) => JSON.stringify(key))).size === rows.length;
}

/** The first field, or field and page, that tells all the records of each run apart. */
function guessKey(older: Flat[], newer: Flat[], names: string[]): string[] {
  const own = names.filter((name) => name !== PAGE);
  const likely = KEY_NAMES.flatMap((pattern) => own.filter((name) => pattern.test(name)));
  const first = own.filter((name) => !likely.includes(name) && own.length > 1).slice(0, 1);
  const onPage = (name: string): string[][] => (names.includes(PAGE) && name !== PAGE ? [[PAGE, name]] : []);
  const candidates = [
    ...likely.map((name) => [name]),
    ...likely.flatMap(onPage),
    [PAGE],
    ...first.flatMap((name) => [[name], ...onPage(name)]),
  ];
  return candidates.find((key) => isKey(older, key) && isKey(newer, key)) ?? likely.slice(0, 1);
}

function changedFields(older: Flat, newer: Flat): FieldChange[] {
  return [...new Set([...newer.values.keys(), ...older.values.keys()])].flatMap((field) => {
    const [before, after] = [older.values.get(field), newer.values.get(field)];
    return before?.text === after?.text ? [] : { field, old: before?.value ?? null, new: after?.value ?? null };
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
  JSON.stringify([...values].map(([name, { text }]) => `${name}=${text}`).sort());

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
  const label = (row: Flat): string =>
    textOf(row, key).filter(Boolean).join(' ') ||
    (row.values.size === 1 ? textOf(row, [...row.values.keys()]).join() : JSON.stringify(row.record));

  // Equal records go first, so that records which share a key are not paired by chance.
  const differing = pairUp(older, newer, contentOf);
  const keyOf = (row: Flat): string =>
    textOf(row, key).some(Boolean) ? JSON.stringify(textOf(row, key)) : contentOf(row);
  // Two runs of one record each are about the same thing, whatever it is now called.
  const isSingle =
    !given &&
    older.length === 1 &&
    newer.length === 1 &&
    !key.some((name) => KEY_NAMES.slice(0, 2).some((pattern) => pattern.test(name)));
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
