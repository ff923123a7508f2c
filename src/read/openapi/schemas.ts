import { createSlugger } from '../../content/index.js';
import type { Json, JsonObject } from '../../core/index.js';
import { fencedCode } from '../../markdown/index.js';
import { anchor, code, escapeProse, heading, item, joinBlocks } from '../markup/write.js';
import { type Description, fieldsOf, itemsOf, textOf } from './description.js';

const MOST_DEPTH = 8;
/** Schemas that refer to each other many times could grow without bound. */
const MOST_LINES = 300_000;
const FLAGS = {
  nullable: 'nullable',
  readOnly: 'read-only',
  writeOnly: 'write-only',
  deprecated: 'deprecated',
  uniqueItems: 'unique',
};
const LIMITS = [
  'minimum',
  'exclusiveMinimum',
  'maximum',
  'exclusiveMaximum',
  'multipleOf',
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
  'pattern',
];
const CHOICES = { oneOf: 'one of', anyOf: 'any of' };

const literal = (value: Json | undefined): string =>
  code(typeof value === 'string' && value ? value : JSON.stringify(value));

export function writeExample(value: Json | undefined, type = 'json'): string {
  if (value === undefined) return '';
  if (typeof value === 'string') return fencedCode(value.trim(), /json|xml|html/.exec(type)?.[0] ?? '');
  return fencedCode(JSON.stringify(value, null, 2), 'json');
}

/** Writes schemas as nested lists. One that has a name is described once, and linked to from others. */
export class Schemas {
  readonly #named = new Map<JsonObject, { name: string; id: string }>();
  readonly #slug = createSlugger();
  #room = MOST_LINES;
  isCut = false;

  constructor(private readonly api: Description) {
    const { components, definitions } = api.root;
    for (const [name, schema] of Object.entries(fieldsOf(fieldsOf(components).schemas ?? definitions)))
      this.#name(api.target(schema), name);
  }

  #name(schema: JsonObject, name: string): void {
    if (!this.#named.has(schema)) this.#named.set(schema, { name, id: `schema-${this.#slug(name)}` });
  }

  #linkTo(given: Json | undefined): string | undefined {
    const { $ref } = fieldsOf(given);
    if (typeof $ref !== 'string') return undefined;
    const target = this.api.target(given);
    if (this.api.broken.has($ref)) return code($ref);
    this.#name(target, $ref.replace(/.*[/#]|\.(?:json|ya?ml)$/g, ''));
    const { name = '', id } = this.#named.get(target) ?? {};
    return `[${escapeProse(name)}](#${id})`;
  }

  /** A schema with its `allOf` merged in. */
  #merged(given: Json | undefined, seen = new Set<JsonObject>()): JsonObject {
    if (seen.has(this.api.target(given))) return {};
    seen.add(this.api.target(given));
    const { allOf, ...own } = this.api.resolve(given);
    if (!allOf) return own;
    const parts = [...itemsOf(allOf).map((part) => this.#merged(part, seen)), own];
    const properties: JsonObject = {};
    for (const part of parts)
      for (const [name, schema] of Object.entries(fieldsOf(part.properties)))
        properties[name] = Object.hasOwn(properties, name) ? { allOf: [properties[name] ?? {}, schema ?? {}] } : schema;
    return Object.assign({}, ...parts, { properties, required: parts.flatMap(({ required }) => itemsOf(required)) });
  }

  /** `allOf` with one schema, or a choice between one and null, is that schema with a remark. */
  #unwrapped(given: Json | undefined): Json | undefined {
    const { allOf, anyOf, oneOf, properties } = fieldsOf(given);
    const parts = itemsOf(allOf ?? anyOf ?? oneOf).filter((part) => fieldsOf(part).type !== 'null');
    if (parts.length !== 1 || properties) return given;
    const { allOf: _all, anyOf: _any, oneOf: _one, ...own } = fieldsOf(given);
    return { ...own, ...(itemsOf(anyOf ?? oneOf).length > 1 && { nullable: true }), allOf: parts };
  }

  #inner(given: Json | undefined): Json | undefined {
    const { allOf, properties } = fieldsOf(this.#unwrapped(given));
    return itemsOf(allOf).length === 1 && !properties ? itemsOf(allOf)[0] : given;
  }

  typeOf(given: Json | undefined, depth = 0): string {
    const link = this.#linkTo(this.#inner(given));
    const {
      type,
      format,
      items,
      properties,
      additionalProperties: values,
      ...rest
    } = this.#merged(this.#unwrapped(given));
    const choice = Object.entries(CHOICES).find(([key]) => rest[key])?.[1];
    const own = [type ?? []].flat().map(textOf).join(' or ') || (properties ? 'object' : '');
    if (link) return /^(?:object|array|)$/.test(own) ? link : `${link}, ${own}`;
    if (items && depth < MOST_DEPTH)
      return `array of ${this.typeOf(items, depth + 1)}${own.includes('null') ? ', or null' : ''}`;
    if (typeof values === 'object' && !properties && depth < MOST_DEPTH)
      return `map of ${this.typeOf(values, depth + 1)}`;
    return escapeProse([choice ?? (own || 'any'), textOf(format)].filter(Boolean).join(', '));
  }

  #factsOf(schema: JsonObject): string {
    const allowed = itemsOf(schema.enum ?? (schema.items ? this.#merged(schema.items).enum : []));
    const example = schema.example ?? itemsOf(schema.examples)[0];
    const facts = [
      allowed.length > 0 && `One of: ${allowed.map(literal).join(', ')}.`,
      schema.const !== undefined && `Always ${literal(schema.const)}.`,
      schema.default !== undefined && `Default: ${literal(schema.default)}.`,
      ...LIMITS.map((limit) => schema[limit] !== undefined && `${limit}: ${literal(schema[limit])}.`),
      fieldsOf(schema.discriminator).propertyName &&
        `Told apart by ${literal(fieldsOf(schema.discriminator).propertyName)}.`,
      example !== undefined && !schema.properties && `Example: ${literal(example)}.`,
    ];
    return facts.filter(Boolean).join(' ');
  }

  /** A list item for a field or a parameter. `own` may say more of it than its schema does. */
  writeField(
    label: string,
    given: Json | undefined,
    remarks: (string | false)[],
    own: JsonObject = {},
    depth = 0,
  ): string {
    const schema = { ...this.#merged(this.#unwrapped(given)), ...own };
    const flags = Object.entries(FLAGS).flatMap(([key, word]) => (schema[key] === true ? word : []));
    const kind = [this.typeOf(given), ...remarks, ...flags].filter(Boolean).join(', ');
    const about = [textOf(schema.description).replace(/^.*[\p{L}\d`)]$/u, '$&.'), this.#factsOf(schema)]
      .filter(Boolean)
      .join(/\n/.test(textOf(schema.description)) ? '\n\n' : ' ');
    const members = this.writeMembers(given, false, depth + 1);
    return item('-', `${label ? `${label} (${kind})` : kind}${about && `: ${about}`}${members && `\n${members}`}`);
  }

  /** A schema's fields or alternatives. One with a name shows them only if it `opens`. */
  writeMembers(given: Json | undefined, opens: boolean, depth = 0): string {
    if (!opens && this.#linkTo(this.#inner(given))) return '';
    const schema = this.#merged(this.#unwrapped(given));
    const [fields, choices] = [Object.entries(fieldsOf(schema.properties)), itemsOf(schema.oneOf ?? schema.anyOf)];
    const inner =
      schema.items ??
      (fields.length === 0 && typeof schema.additionalProperties === 'object'
        ? schema.additionalProperties
        : undefined);
    this.#room -= fields.length + choices.length;
    if (depth > MOST_DEPTH || this.#room < 0) {
      this.isCut ||= fields.length + choices.length > 0;
      return '';
    }
    if (inner) return this.writeMembers(inner, opens, depth + 1);
    const required = itemsOf(schema.required);
    const alternatives = choices.map((choice) => this.writeField('', choice, [], {}, depth)).join('\n');
    return [
      ...fields.map(([name, field]) =>
        this.writeField(code(name), field, [required.includes(name) && 'required'], {}, depth),
      ),
      alternatives &&
        (fields.length > 0 ? item('-', `And ${schema.oneOf ? 'one' : 'any'} of:\n${alternatives}`) : alternatives),
    ]
      .filter(Boolean)
      .join('\n');
  }

  /** The examples that a schema holds itself. */
  exampleOf(given: Json | undefined): Json | undefined {
    const { example, examples } = this.#merged(given);
    return example ?? itemsOf(examples)[0];
  }

  /** A section for each named schema. Writing one may name more. */
  *sections(): Generator<string> {
    for (const [schema, { name, id }] of this.#named) {
      const merged = this.#merged(schema);
      const bases = itemsOf(schema.allOf).flatMap((part) => this.#linkTo(part) ?? []);
      const type = `Type: ${this.typeOf(schema)}${bases.length > 0 ? `, with the fields of ${bases.join(' and ')}` : ''}. ${this.#factsOf(merged)}`;
      const example = merged.properties && writeExample(this.exampleOf(schema));
      yield joinBlocks([
        heading(3, anchor(id) + code(name)),
        textOf(merged.description),
        type.trim(),
        this.writeMembers(schema, true),
        textOf(example),
      ]);
    }
  }
}
