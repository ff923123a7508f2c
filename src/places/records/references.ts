import { isJsonObject, type Json, type JsonObject } from '../../core/index.js';

const REFERRING_KEYS = ['address', 'geo', 'location', 'contactPoint', 'openingHoursSpecification', 'addressCountry'];
const MAX_DEPTH = 60;

/** Puts each address, contact and the like in the place of the JSON-LD `@id` or the GraphQL `__ref` that names it. */
export function withReferences<Data extends Json>(data: Data): Data {
  const nodes: JsonObject[] = [];
  const byId = new Map<Json | undefined, JsonObject>();
  function gather(value: Json | undefined, key: string, depth: number): void {
    if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return;
    if (isJsonObject(value)) {
      nodes.push(value);
      if (Object.keys(value).length > 2 && (value['@id'] || key.includes(':'))) byId.set(value['@id'] ?? key, value);
    }
    for (const [name, inner] of Object.entries(value)) gather(inner, name, depth + 1);
  }
  gather(data, '', 0);
  const follow = (value: Json): Json => byId.get(isJsonObject(value) ? (value['@id'] ?? value.__ref) : value) ?? value;
  for (const node of byId.size > 0 ? nodes : []) {
    for (const key of REFERRING_KEYS) {
      const value = node[key];
      if (value) node[key] = Array.isArray(value) ? value.map(follow) : follow(value);
    }
  }
  return data;
}

/** Astro writes each value as a pair of a number for its type and the value. */
export function untag(data: Json | undefined, depth = 0): Json {
  if (typeof data !== 'object' || data === null || depth > MAX_DEPTH)
    return typeof data === 'object' ? null : (data ?? null);
  const inner = (pair: Json | undefined): Json => untag(Array.isArray(pair) ? pair[1] : pair, depth + 1);
  return Array.isArray(data)
    ? data.map(inner)
    : Object.fromEntries(Object.entries(data).map(([key, pair]) => [key, inner(pair)]));
}

/** Rebuilds Nuxt's data, a flat list in which objects and lists hold the indexes of their values. */
export function unflatten(flat: Json): Json {
  if (!Array.isArray(flat)) return flat;
  const built = new Map<number, Json>();
  const build = (index: Json | undefined, depth: number): Json => {
    if (typeof index !== 'number' || depth > MAX_DEPTH) return null;
    const value = flat[index] ?? null;
    if (typeof value !== 'object' || value === null) return value;
    if (!built.has(index)) {
      built.set(index, null);
      const entries = Object.entries(value).map(([key, inner]) => [key, build(inner, depth + 1)] as const);
      const items = entries.map(([, item]) => item);
      // A list that starts with a word, such as "Reactive", wraps one value.
      const list = Array.isArray(value) && (typeof value[0] === 'string' ? (items[1] ?? null) : items);
      built.set(index, list === false ? Object.fromEntries(entries) : list);
    }
    return built.get(index) ?? null;
  };
  return build(0, 0);
}
