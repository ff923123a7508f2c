import { isJsonObject, type Json } from './json.js';

// No service promises the shape of its JSON, so each step of a path such as `a.0.b` may be absent or of another type.

export function valueAt(json: Json | undefined, path: string): Json | undefined {
  let value = json;
  for (const key of path ? path.split('.') : [])
    value = Array.isArray(value) ? value[Number(key)] : isJsonObject(value) ? value[key] : undefined;
  return value;
}

/** Text, or a number as text. Empty text counts as none. */
export function stringAt(json: Json | undefined, path = ''): string | undefined {
  const value = valueAt(json, path);
  return (typeof value === 'string' || typeof value === 'number' ? String(value) : '') || undefined;
}

export const numberAt = (json: Json | undefined, path: string): number => Number(stringAt(json, path)) || 0;

export function listAt(json: Json | undefined, path = ''): Json[] {
  const value = valueAt(json, path);
  return Array.isArray(value) ? value : [];
}
