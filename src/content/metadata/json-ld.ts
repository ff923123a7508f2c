import { jsonrepair } from 'jsonrepair';
import { isJsonObject, type Json, type JsonObject, tryParseJson } from '../../core/index.js';
import { type ElementNode, textContent } from '../../dom/index.js';

const MAX_REPAIRED_LENGTH = 200_000;
const MAX_DEPTH = 40;

/** Reads JSON as pages really write it: in a comment or CDATA, with raw newlines, trailing commas or single quotes. */
export function parseLenientJson(source: string): Json | undefined {
  const strict = tryParseJson(source);
  if (strict !== undefined || source.length > MAX_REPAIRED_LENGTH) return strict;
  const end = Math.max(source.lastIndexOf('}'), source.replace(/\]\]>/, '   ').lastIndexOf(']'));
  const bare = source.slice(0, end + 1).replace(/<!\[CDATA\[/, '');
  try {
    return tryParseJson(jsonrepair(bare.slice(Math.max(0, bare.search(/[[{]/)))));
  } catch {
    return undefined;
  }
}

function isShallow(value: Json | undefined, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return true;
  return depth < MAX_DEPTH && Object.values(value).every((inner) => isShallow(inner, depth + 1));
}

/** The JSON-LD blocks among a page's scripts. One that cannot be read is passed over. */
export function readJsonLd(scripts: ElementNode[]): Json[] {
  return scripts
    .filter(({ attributes }) => /^\s*application\/ld\+json/i.test(attributes.type ?? ''))
    .flatMap((script) => parseLenientJson(textContent(script)) ?? [])
    .filter(isJsonObject)
    .filter((block) => isShallow(block));
}

export const typesOf = (node: JsonObject): string[] =>
  [node['@type'] ?? []].flat().flatMap((type) => (typeof type === 'string' ? type.replace(/^.*[/:#]/, '') : []));

/** The things that JSON-LD blocks describe, with `@graph` unpacked and `@id` references followed. */
export class Graph {
  /** What the blocks are about, as opposed to what those things mention. */
  readonly subjects: JsonObject[] = [];
  readonly #byId = new Map<string, JsonObject>();

  constructor(blocks: Json[]) {
    for (const block of blocks) this.#add(block, true);
  }

  #add(value: Json | undefined, isSubject: boolean): void {
    if (Array.isArray(value)) for (const item of value) this.#add(item, isSubject);
    if (!isJsonObject(value)) return;
    const id = value['@id'];
    if (isSubject && value['@type']) this.subjects.push(value);
    if (typeof id === 'string' && Object.keys(value).length > Object.keys(this.#byId.get(id) ?? {}).length)
      this.#byId.set(id, value);
    for (const key in value) this.#add(value[key], isSubject && (key === '@graph' || key === 'mainEntity'));
  }

  ofType(pattern: RegExp): JsonObject | undefined {
    return this.subjects.find((node) => typesOf(node).some((type) => pattern.test(type)));
  }

  /** The text of a value, or of the given property of the things that it holds or refers to. */
  texts(value: Json | undefined, property = 'name'): string[] {
    return [value].flat().flatMap((item) => {
      const id = isJsonObject(item) ? item['@id'] : item;
      const node = (typeof id === 'string' && this.#byId.get(id)) || item;
      const text = isJsonObject(node) ? [node[property] ?? node['@value']].flat()[0] : node;
      return typeof text === 'string' && text.trim() ? text : [];
    });
  }
}
