import { isJsonObject, type Json, type JsonObject, tryParseJson } from '../core/index.js';
import { cellText } from '../tabular/index.js';

const MAX_DEPTH = 32;

/** A record's values by dotted name, each with its text, and the form in which it is compared. */
export interface Flat {
  record: JsonObject;
  values: Map<string, { value: Json; text: string; compared: string }>;
}

const inKeyOrder = (_: string, value: unknown): unknown =>
  isJsonObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** A cell has no type, so 3 equals "3", and an empty value equals a missing one. */
export function flatten(record: JsonObject): Flat {
  const values: Flat['values'] = new Map();
  function add(name: string, given: Json | undefined, depth: number): void {
    const value = (typeof given === 'string' && /^[[{]/.test(given) ? tryParseJson(given) : undefined) ?? given ?? null;
    if (isJsonObject(value) && depth < MAX_DEPTH) {
      for (const [key, inner] of Object.entries(value)) add(depth === 0 ? key : `${name}.${key}`, inner, depth + 1);
      return;
    }
    const isNested = Array.isArray(value) && value.some((item) => typeof item === 'object');
    const text = (isNested ? JSON.stringify(value, inKeyOrder) : cellText(value)).trim().normalize();
    if (text) values.set(name, { value, text, compared: text });
  }
  add('', record, 0);
  return { record, values };
}

export const textOf = (row: Flat, names: string[]): string[] => names.map((name) => row.values.get(name)?.text ?? '');
