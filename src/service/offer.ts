import * as z from 'zod';
import { type Spelling, spellOptions } from '../core/index.js';
import { type Field, fieldsOf, type Operation, toKebabCase } from '../operations/index.js';
import { operatorFields } from './operator.js';

export type JsonSchema = Record<string, unknown>;

/** The operations that servers offer. The others need a terminal, or exist to change this machine. */
export const SERVED = [
  'read',
  'map',
  'crawl',
  'sync',
  'extract',
  'places',
  'diff',
  'skill',
  'search',
  'docs add',
  'docs ask',
  'docs list',
  'docs sync',
  'docs remove',
  'refs list',
  'refs show',
  'refs links',
  'refs fetch-links',
  'refs promote',
  'refs delete',
];

/** Trusted fields that callers may set after all. Paths among them are checked against the working folder. */
const OPENED = new Set(['output', 'dir', 'compare', 'old', 'new', 'save', 'note']);

export const isOffered = ({ name, trusted }: Field, allowed: string[]): boolean =>
  !trusted || OPENED.has(name) || allowed.includes(name);

function toJsonSchema(schema: z.ZodType, io: 'input' | 'output'): JsonSchema {
  const { $schema: _, ...json } = z.toJSONSchema(schema, {
    io,
    unrepresentable: 'any',
    override({ jsonSchema }) {
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
    },
  });
  return json;
}

/** Names an option as a caller would send it, or says who can set it. */
export const callerSpelling =
  (offered: string[]): Spelling =>
  ({ name, value, plain }) => {
    if (offered.includes(name)) return plain;
    const flag = fieldsOf({ input: z.object(operatorFields) }).find((one) => one.name === name)?.flag;
    const words = `--${value === false ? 'no-' : ''}${flag ?? toKebabCase(name)}${value ? ` ${value}` : ''}`;
    return `${words} (${flag ? 'for whoever starts sitesift' : 'on the command line'})`;
  };

/** A field's help is written for its flag, which for a default of true is the negative one. */
function describe({ description, type, fallback, value }: Field, offered: Field[]): string {
  const text = spellOptions(
    description.replace(/; repeat(able| it.*)$/, ''),
    callerSpelling(offered.map(({ name }) => name)),
  );
  if (type === 'boolean' && fallback === true) return `If false: ${text.charAt(0).toLowerCase()}${text.slice(1)}`;
  return value === 'seconds' ? `${text}, in seconds` : text;
}

/** The JSON Schema of an object that holds the `shown` ones among the offered fields. */
export function inputSchemaOf(offered: Field[], shown = offered) {
  const entries = shown.map((field): [string, JsonSchema] => {
    const schema = toJsonSchema(field.schema, 'input');
    // What is coerced to text accepts anything, and some models refuse a property without a type.
    return [field.name, { type: field.type, ...schema, description: describe(field, offered) }];
  });
  const required = shown.filter(({ isRequired }) => isRequired).map(({ name }) => name);
  return { type: 'object' as const, properties: Object.fromEntries(entries), required };
}

export const outputSchemaOf = ({ output }: Operation): JsonSchema => toJsonSchema(output, 'output');
