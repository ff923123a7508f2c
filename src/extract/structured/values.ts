import type { Resolve } from '../../content/index.js';
import type { Json, JsonObject } from '../../core/index.js';
import type { ElementNode } from '../../dom/index.js';

const URL_ATTRIBUTES = new Map([
  ...['a', 'area', 'link'].map((name) => [name, 'href'] as const),
  ...['audio', 'embed', 'iframe', 'img', 'source', 'track', 'video'].map((name) => [name, 'src'] as const),
  ['object', 'data'],
]);

export const tokensOf = (value: string | undefined): string[] => value?.match(/\S+/g) ?? [];

/** The address that a link or media element points to. */
export function addressOf({ name, attributes }: ElementNode, resolve: Resolve): string | undefined {
  const attribute = URL_ATTRIBUTES.get(name);
  const reference = attribute && attributes[attribute]?.trim();
  return reference ? (resolve(reference) ?? reference) : undefined;
}

/** Sets a property, which becomes a list once it has a second value. The name may be anything a page wrote. */
export function addValue(target: JsonObject, name: string, value: Json): void {
  const held = Object.hasOwn(target, name) ? target[name] : undefined;
  if (Array.isArray(held)) held.push(value);
  else setValue(target, name, held === undefined ? value : [held, value]);
}

/** Plain assignment would let the name `__proto__` change the object's prototype. */
export function setValue(target: JsonObject, name: string, value: Json): void {
  if (name !== '__proto__') target[name] = value;
}
