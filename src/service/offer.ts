import * as z from 'zod';
import { type Field, fieldsOf, type Operation } from '../operations/index.js';
import { operatorFields } from './operator.js';

export type JsonSchema = Record<string, unknown>;

/** The operations that servers offer. The others need a terminal, or exist to change this machine. */
export const SERVED = [
  'read',
  'map',
  'crawl',
  'extract',
  'places',
  'skill',
  'search',
  'refs list',
  'refs show',
  'refs links',
  'refs fetch-links',
  'refs promote',
  'refs delete',
];

/** Trusted fields that callers may set after all. Paths among them are checked against the working folder. */
const OPENED = new Set(['output', 'dir', 'compare', 'save', 'note']);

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

const OPERATORS_FLAGS = new Set(fieldsOf({ input: z.object(operatorFields) }).map(({ flag }) => flag));

/** Turns each `--flag` of a message into the name that a caller would send. The operator's flags stay. */
export function withCallersNames(text: string, offered: Field[]): string {
  // A whole command in backticks is matched only to be left as it is.
  return text.replace(
    /`sitesift [^`]*`|(?<=^|[\s(])(?:--(?:no-)?([a-z][a-z-]*)|-([a-zA-Z])\b)/g,
    (given, flag, short) => {
      if (!flag && !short) return given;
      const field = offered.find((one) => (flag ? one.flag === flag : one.short === short));
      if (field) return given.startsWith('--no-') ? `\`${field.name}: false\`` : `\`${field.name}\``;
      if (!flag) return given;
      return `${given} (${OPERATORS_FLAGS.has(flag) ? 'for whoever starts sitesift' : 'on the command line'})`;
    },
  );
}

/** A field's help is written for its flag, which for a default of true is the negative one. */
function describe({ description, type, fallback, value }: Field, offered: Field[]): string {
  const text = withCallersNames(description.replace(/; repeat(able| it.*)$/, ''), offered);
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
