import { isJsonObject, type Json, type JsonObject, messageOf, usageError } from '../../core/index.js';
import { cssQuery, xpathQuery } from '../../select/index.js';

const VALUE_TYPES = [
  'text',
  'attribute',
  'html',
  'markdown',
  'regex',
  'number',
  'price',
  'current_price',
  'regular_price',
  'date',
  'url',
] as const;
const GROUP_TYPES = ['nested', 'list', 'nested_list'];
const TYPES: string[] = [...VALUE_TYPES, ...GROUP_TYPES, 'computed'];
const TRANSFORMS = ['lowercase', 'uppercase', 'strip'] as const;
const VERSION = 1;
const MAX_DEPTH = 12;

export type ValueType = (typeof VALUE_TYPES)[number];

export interface Selector {
  source: string;
  isXPath: boolean;
}

export interface Field {
  name: string;
  /** Its name after those of the fields that it is inside, as in `offer.price`. */
  path: string;
  selector?: Selector;
  /** Look in the next sibling that matches, not in the item. */
  sibling?: Selector;
  /** How its value is made, step by step. Empty for a group, and for a field that only has its default. */
  steps: ValueType[];
  isList: boolean;
  fields?: Field[];
  follow?: Schema;
  attribute?: string;
  pattern?: RegExp;
  group?: number | string;
  transform?: (typeof TRANSFORMS)[number];
  fallback?: Json;
  required: boolean;
  /** A value that it had when the schema was saved. Later values that are unlike it, or missing, get a warning. */
  example?: Json;
  /** Whether it is normal for some items to lack it. */
  optional: boolean;
}

/** A schema that has been checked. Without `base`, the page is the one item. */
export interface Schema {
  base?: Selector;
  fields: Field[];
  /** What it asks for that cannot be done. */
  warnings: string[];
}

export const looksLikeXPath = (source: string): boolean =>
  /^\s*(\.{0,2}\/|\(|@|\.\.?\s*$|[\w-]+::(?!text\b|attr\())/.test(source);

/** Below the base, Crawl4AI reads `//h2` as `.//h2`, and `div > h2` as `.//div/h2`. */
function toRelativeXPath(source: string): string {
  if (source.startsWith('/')) return `.${source}`;
  if (/[/(]|^\.\.?$|::|^@/.test(source)) return source;
  return `.//${source.includes('[') ? source : source.replace(/\s*>\s*/g, '/').replace(/\s+/g, '//')}`;
}

/** Reads a pattern as Python writes it. */
function toRegExp(pattern: string): RegExp {
  const [lead = '', flags = ''] = /^\(\?([imsu]+)\)/.exec(pattern) ?? [];
  const source = pattern
    .slice(lead.length)
    .replace(/\(\?P<|\(\?P=(\w+)\)|\\./g, (text, name) =>
      name ? `\\k<${name}>` : ({ '(?P<': '(?<', '\\A': '^', '\\Z': '$' }[text] ?? text),
    );
  return new RegExp(source, flags.replace('u', ''));
}

class SchemaReader {
  readonly warnings: string[] = [];

  constructor(readonly origin: string) {}

  schema(value: Json | undefined, prefix: string, inheritsXPath: boolean): Schema {
    const where = prefix ? `"follow" of "${prefix.slice(0, -1)}"` : 'the schema';
    if (!isJsonObject(value)) return this.#fail(where, 'must be an object with "fields"');
    const source = this.#text(value, 'baseSelector', where);
    const isXPath = source ? looksLikeXPath(source) : inheritsXPath;
    const fields = [value.baseFields ?? [], value.fields ?? (value.baseFields && [])].flatMap((list) =>
      Array.isArray(list) ? list : this.#fail(where, 'needs "fields", a list'),
    );
    const base = source ? this.#checked({ source, isXPath }) : undefined;
    return { base, fields: this.#fields(fields, prefix, isXPath, where), warnings: this.warnings };
  }

  #fields(list: Json | undefined, prefix: string, isXPath: boolean, where: string): Field[] {
    if (!Array.isArray(list) || list.length === 0) return this.#fail(where, 'needs "fields", a list of at least one');
    if (prefix.split('.').length > MAX_DEPTH) return this.#fail(where, 'is nested too deeply');
    return list.map((value, index) => {
      if (!isJsonObject(value) || typeof value.name !== 'string' || /^(__proto__)?$/.test(value.name))
        return this.#fail(`field ${index + 1} of ${where}`, 'needs a "name"');
      return this.#field(value, value.name, prefix + value.name, isXPath);
    });
  }

  #field(value: JsonObject, name: string, path: string, isXPath: boolean): Field {
    const where = `the field "${path}"`;
    const text = (key: string): string | undefined => this.#text(value, key, where);
    const [source, sibling, attribute, pattern, transform] = [
      'selector',
      'source',
      'attribute',
      'pattern',
      'transform',
    ].map(text);
    const types = [value.type ?? (attribute ? 'attribute' : 'text')]
      .flat()
      .map((one) => String(one).trim().toLowerCase());
    const [type = ''] = types;
    const unknown = types.find((one) => !(types.length > 1 ? (VALUE_TYPES as readonly string[]) : TYPES).includes(one));
    if (unknown !== undefined) this.#fail(where, `has the type "${unknown}". Use one of ${TYPES.join(', ')}`);
    if (types.includes('attribute') && !attribute) this.#fail(where, 'needs "attribute", the name of one');
    if (types.includes('regex') && !pattern) this.#fail(where, 'needs a "pattern"');
    if (transform && !TRANSFORMS.some((one) => one === transform))
      this.#fail(where, `has the transform "${transform}". Use one of ${TRANSFORMS.join(', ')}`);
    if (sibling && !sibling.startsWith('+')) this.#fail(where, 'has a "source" that does not start with +');
    if (type === 'computed')
      this.warnings.push(`The field "${path}" is computed. No code is run, so it has only its default.`);

    const isGroup = GROUP_TYPES.includes(type) && !value.follow;
    const usesXPath = source !== undefined && (looksLikeXPath(source) || (isXPath && !/^[\w-]*[.#][\w-]/.test(source)));
    return {
      name,
      path,
      selector: source
        ? this.#checked({ source: usesXPath ? toRelativeXPath(source) : source, isXPath: usesXPath })
        : undefined,
      sibling: sibling ? this.#checked({ source: sibling.slice(1).trim(), isXPath: false }) : undefined,
      steps: value.follow ? ['url'] : isGroup || type === 'computed' ? [] : (types as ValueType[]),
      isList: type.endsWith('list') || value.multiple === true,
      fields: isGroup ? this.#fields(value.fields, `${path}.`, isXPath, where) : undefined,
      follow: value.follow
        ? this.schema(
            value.follow === true ? (value.schema ?? { fields: value.fields }) : value.follow,
            `${path}.`,
            isXPath,
          )
        : undefined,
      attribute,
      pattern: pattern ? this.#pattern(pattern, where) : undefined,
      group: typeof value.group === 'number' ? value.group : text('group'),
      transform: transform as Field['transform'],
      fallback: value.default ?? undefined,
      required: value.required === true,
      example: value.example ?? undefined,
      optional: value.optional === true,
    };
  }

  #checked(selector: Selector): Selector {
    (selector.isXPath ? xpathQuery : cssQuery)(selector.source);
    return selector;
  }

  #pattern(pattern: string, where: string): RegExp {
    try {
      return toRegExp(pattern);
    } catch (error) {
      return this.#fail(where, `has a bad pattern. ${messageOf(error)}`);
    }
  }

  #text(holder: JsonObject, key: string, where: string): string | undefined {
    const value = holder[key] ?? undefined;
    if (value !== undefined && typeof value !== 'string') this.#fail(where, `needs text for "${key}"`);
    return (key === 'pattern' ? value : value?.trim()) || undefined;
  }

  #fail(where: string, reason: string): never {
    throw usageError(`In ${this.origin}, ${where} ${reason}.`);
  }
}

/** Checks a schema, which may be one of Crawl4AI's. `origin` names it in messages. */
export function parseSchema(value: Json | undefined, origin = 'the schema given'): Schema {
  if (isJsonObject(value) && typeof value.version === 'number' && value.version > VERSION)
    throw usageError(`${origin} is a schema of version ${value.version}, from a newer sitesift. Upgrade to use it.`);
  return new SchemaReader(origin).schema(value, '', false);
}

/** A schema as it is written to a file. */
export const toSchemaFile = (schema: JsonObject): string =>
  `${JSON.stringify({ version: VERSION, ...schema }, null, 2)}\n`;
