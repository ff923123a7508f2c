import * as z from 'zod';
import { describeValue, usageError } from '../core/index.js';

/** The kinds of field that several operations share, in the order of their help. */
export const GROUPS = [
  'Which pages',
  'Content',
  'Files',
  'Media',
  'References',
  'Pace',
  'Browser',
  'Model',
  'Meaning',
  'Cache',
  'Requests',
] as const;
type Group = (typeof GROUPS)[number];

/** How a field of an operation's input appears to users. */
export interface FieldInfo {
  description: string;
  /** The heading that help lists it under. An operation's own fields have none. */
  group?: Group;
  /** Given as an argument, not as a flag. */
  positional?: boolean;
  /** The flag's name, when it is not the field's own in kebab case. */
  flag?: string;
  short?: string;
  /** What help calls the value. */
  value?: string;
  /** A list whose flag takes several values in a row. */
  variadic?: boolean;
  /** Can also come from a `SITESIFT_*` variable or a settings file. */
  setting?: boolean;
  /** A setting that holds only on the command line, and only beside such values. */
  settingIf?(values: Record<string, unknown>): unknown;
  /** May hold credentials, so it is never shown. */
  secret?: boolean;
  /** Touches the machine or its network, so a server's callers may not set it. */
  trusted?: boolean;
  /** Names files that are run. A project's settings file may set it only if the user trusts that project. */
  runsCode?: boolean;
  /**
   * Could give away the user's secrets or text, so it is not taken from a project that they have not trusted. The run
   * then stops, always or when the function says that it would use the setting, or goes on with a warning.
   */
  needsTrust?: 'stop' | 'warn' | ((values: Record<string, unknown>) => unknown);
  /** A path, which needs that trust only if it leads out of the project. */
  isProjectPath?: boolean;
  /** Only programs can set it, through a server or the library. */
  flagless?: boolean;
  /** Its default for a server's callers, where that differs. */
  onServer?: number;
  /** Another name that the code is given its value under. */
  standsFor?: string;
}

interface Conversion<Value, Also, Used> {
  /** What a program may give in place of the flag's text, such as an object for a list of headers. */
  also?: z.ZodType<Also>;
  /** Makes the checked value into the one that the code works with. */
  convert?(value: Value | Also): Used | Promise<Used>;
}

/** Exists only as a type: what a program may give for a field, and what the code then gets. */
export interface Forms<Given, Used> {
  readonly '~forms': { given: Given; used: Used };
}

type OneOrList<T> = T extends (infer Item)[] ? Item | readonly Item[] : T;
type Used<Schema> = Schema extends Forms<unknown, infer Value> ? Value : never;

/** The library's options for some fields. */
export type OptionsOf<Fields> = {
  [Name in keyof Fields]?: Fields[Name] extends Forms<infer Given, unknown> ? Given : never;
};

/** What the code gets for some fields: each checked, converted, and with its default. */
export type ValuesOf<Fields> = {
  [Name in keyof Fields as undefined extends Used<Fields[Name]> ? never : Name]: Used<Fields[Name]>;
} & { [Name in keyof Fields as undefined extends Used<Fields[Name]> ? Name : never]?: Used<Fields[Name]> };

export interface Field extends FieldInfo, Conversion<unknown, unknown, unknown> {
  name: string;
  flag: string;
  schema: z.ZodType;
  type: 'boolean' | 'number' | 'string';
  isList: boolean;
  isRequired: boolean;
  choices?: string[];
  fallback?: unknown;
}

const INFO = new WeakMap<z.ZodType, FieldInfo>();

/** Describes a field. Call it last, after `.optional()` or `.default()`. */
export function field<Schema extends z.ZodType, Also = never, Value = NonNullable<z.output<Schema>> | Also>(
  schema: Schema,
  info: FieldInfo & Conversion<NonNullable<z.output<Schema>>, Also, Value>,
) {
  const described = schema.describe(info.description);
  INFO.set(described, info);
  return described as Schema & Forms<OneOrList<z.input<Schema>> | Also, Value | Extract<z.output<Schema>, undefined>>;
}

/** Puts fields under a heading, unless they have one. */
export function grouped<Fields extends Record<string, z.ZodType>>(group: Group, fields: Fields): Fields {
  for (const schema of Object.values(fields)) {
    const info = INFO.get(schema);
    if (info) INFO.set(schema, { group, ...info });
  }
  return fields;
}

const unwrap = (schema: z.core.$ZodType): z.core.$ZodType =>
  schema instanceof z.ZodOptional || schema instanceof z.ZodDefault ? unwrap(schema.unwrap()) : schema;

export const toKebabCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export function fieldsOf({ input }: { input: z.ZodObject }): Field[] {
  return Object.entries<z.ZodType>(input.shape).map(([name, schema]) => {
    const info = INFO.get(schema) ?? { description: '' };
    const bare = unwrap(schema);
    const item = bare instanceof z.ZodArray ? bare.element : bare;
    return {
      ...info,
      name,
      flag: info.flag ?? toKebabCase(name),
      schema,
      type: item instanceof z.ZodBoolean ? 'boolean' : item instanceof z.ZodNumber ? 'number' : 'string',
      isList: item !== bare,
      isRequired: bare === schema,
      choices: item instanceof z.ZodEnum ? item.options.map(String) : undefined,
      fallback: schema instanceof z.ZodDefault ? schema.def.defaultValue : undefined,
    };
  });
}

const BOOLEANS = new Map([
  ...['true', '1', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', '0', 'no', 'off'].map((word) => [word, false] as const),
]);

/** Flags and variables are text. What does not convert is left for the schema to refuse. */
function fromText(text: unknown, type: Field['type']): unknown {
  if (typeof text !== 'string' || type === 'string') return text;
  if (type === 'boolean') return BOOLEANS.get(text.trim().toLowerCase()) ?? text;
  return text.trim() && Number.isFinite(Number(text)) ? Number(text) : text;
}

function expectation(issue: z.core.$ZodIssue, { choices }: Field): string {
  if (choices) return `must be one of ${choices.join(', ')}`;
  if (issue.code === 'invalid_type')
    return `must be ${{ int: 'a whole number', boolean: 'true or false', string: 'text' }[issue.expected as string] ?? `a ${issue.expected}`}`;
  if (issue.code === 'too_small' && issue.origin === 'number')
    return `must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`;
  if (issue.code === 'too_big' && issue.origin === 'number') return `must be at most ${issue.maximum}`;
  if (issue.code === 'invalid_union') return 'is not of a form that it takes';
  return issue.code === 'too_small' ? 'must not be empty' : issue.message;
}

/** Converts and checks one value. `source` names where it came from, such as `--timeout`. */
export function parseField(field: Field, value: unknown, source: string): unknown {
  const converted = field.isList
    ? [value].flat().map((item) => fromText(item, field.type))
    : fromText(value, field.type);
  const { data, error } = field.schema.safeParse(converted);
  if (!error?.issues[0]) return data;
  const other = field.also?.safeParse(value);
  if (other?.success) return other.data;
  throw usageError(
    `${source} ${expectation(error.issues[0], field)}${field.secret ? '' : `, not ${describeValue(value)}`}.`,
  );
}
