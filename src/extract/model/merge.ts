import { isJsonObject, type Json } from '../../core/index.js';

const isEmpty = (value: Json | undefined): boolean => (value ?? '') === '';

/** Joins the answers about two parts of a page. Of two different values, one that is on the page wins, then the earlier. */
export function merge(first: Json, second: Json, isOnPage: (value: Json) => boolean): Json {
  if (Array.isArray(first) && Array.isArray(second)) {
    const seen = new Set(first.map((item) => JSON.stringify(item)));
    return [...first, ...second.filter((item) => !seen.has(JSON.stringify(item)))];
  }
  if (isJsonObject(first) && isJsonObject(second)) {
    const [a, b] = [new Map(Object.entries(first)), new Map(Object.entries(second))];
    return Object.fromEntries(
      [...new Set([...a.keys(), ...b.keys()])].map((key) => [
        key,
        merge(a.get(key) ?? null, b.get(key) ?? null, isOnPage),
      ]),
    );
  }
  if (isEmpty(first) || isEmpty(second)) return isEmpty(first) ? second : first;
  if (Array.isArray(first) || Array.isArray(second)) return merge([first].flat(), [second].flat(), isOnPage);
  return !isOnPage(first) && isOnPage(second) ? second : first;
}

/** Models say null for what they did not find, where a schema expects the key to be absent. */
export function withoutNulls(value: Json): Json {
  if (Array.isArray(value)) return value.filter((item) => item !== null).map(withoutNulls);
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, inner = null]) => (inner === null ? [] : [[key, withoutNulls(inner)]])),
  );
}

/** One part of a page cannot be expected to hold all that the whole must. */
export function relaxed(schema: Json): Json {
  if (Array.isArray(schema)) return schema.map(relaxed);
  if (!isJsonObject(schema)) return schema;
  const isDemand = (key: string, value: Json): boolean =>
    (key === 'required' && Array.isArray(value)) || (key === 'minItems' && typeof value === 'number');
  return Object.fromEntries(
    Object.entries(schema).flatMap(([key, value = null]) => (isDemand(key, value) ? [] : [[key, relaxed(value)]])),
  );
}
