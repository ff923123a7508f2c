import { existsSync } from 'node:fs';
import { isJsonObject, type JsonObject, option, type Reporter, tryParseJson, usageError } from '../core/index.js';
import {
  builtInList,
  type Filled,
  fillTemplates,
  type ListEntry,
  looksLikeJson,
  parseSchema,
  type Schema,
} from '../extract/index.js';
import { decodeText } from '../net/index.js';
import { readLocal } from '../read/index.js';
import { cellText, readTable } from '../tabular/index.js';

/** What to send, for an endpoint or a form. */
export interface RequestOptions {
  each?: string[];
  method?: string;
  data?: string;
}

/** A URL or file to read, and what to send with it. */
export interface Target extends Filled {
  method?: string;
  headers?: Record<string, string>;
}

const MAX_FILE_BYTES = 16 * 1024 * 1024;

const readFileText = async (path: string, context: Reporter): Promise<string> =>
  decodeText((await readLocal(path, MAX_FILE_BYTES, context)).bytes);

/** A table with a column of the list's name gives that column, and its others as parts. */
async function readColumn(path: string, name: string, { warn }: Reporter): Promise<ListEntry[] | undefined> {
  const { columns, rows } = await readTable(path, { maxBytes: MAX_FILE_BYTES, warn });
  const column = columns.find((one) => one.toLowerCase() === name.toLowerCase());
  if (!column && (columns.length > 1 || !/\.[ct]sv$/i.test(path)))
    throw usageError(`${path} has no column named ${name}. It has ${columns.join(', ')}.`);
  const entryOf = (row: (typeof rows)[number]) =>
    Object.fromEntries(columns.map((one) => [one, cellText(row[one]).trim()]));
  return column ? rows.map(entryOf).map((parts) => ({ value: parts[column] ?? '', parts })) : undefined;
}

async function readLines(path: string, name: string, context: Reporter): Promise<ListEntry[]> {
  const lines = (await readFileText(path, context))
    .split(/\r\n?|\n/)
    .map((line) => line.trim().replace(/^"(.*)"$/, '$1'));
  const values = lines.filter((line) => line && !line.startsWith('#'));
  return (values[0]?.toLowerCase() === name.toLowerCase() ? values.slice(1) : values).map((value) => ({ value }));
}

async function readList(name: string, source: string, context: Reporter): Promise<ListEntry[]> {
  const isTable = context.isTrusted && /\.(csv|tsv|xlsx|ndjson|jsonl?)$/i.test(source);
  const entries =
    (context.isTrusted && existsSync(source) ? undefined : builtInList(source)) ??
    (isTable ? await readColumn(source, name, context) : undefined) ??
    (await readLines(source, name, context));
  const filled = entries.filter(({ value }) => value);
  if (filled.length === 0) throw usageError(`${source} holds no value for {${name}}. Put one on each line.`);
  return filled;
}

/** Turns sources, `each`, `method` and `data` into the requests to make, each once. */
export async function toTargets(
  sources: string[],
  { each = [], method, data }: RequestOptions,
  context: Reporter,
): Promise<Target[]> {
  const lists = new Map<string, ListEntry[]>();
  for (const entry of each) {
    const name = entry.slice(0, entry.indexOf('='));
    lists.set(name, await readList(name, entry.slice(name.length + 1), context));
  }
  const body = data?.startsWith('@') ? (await readFileText(data.slice(1), context)).trim() : data;
  const type =
    body === undefined ? undefined : looksLikeJson(body) ? 'application/json' : 'application/x-www-form-urlencoded';
  const sending = { method: method?.toUpperCase() ?? (type && 'POST'), headers: type && { 'content-type': type } };
  if (type && /^(GET|HEAD)$/.test(sending.method ?? ''))
    throw usageError(`${sending.method} cannot carry ${option('data')}. Put the values in the URL.`);
  const filled = fillTemplates(
    sources.map((url) => ({ url, body })),
    lists,
  );
  return [...new Map(filled.map((one) => [`${one.url} ${one.body}`, { ...one, ...sending }])).values()];
}

/** Reads JSON that is given in place, or in a file. */
export async function readJsonArgument(
  given: string,
  context: Reporter,
): Promise<{ value: JsonObject; origin: string }> {
  const isInline = /^\s*\{/.test(given);
  const origin = isInline ? option('schema') : given;
  const text = isInline ? given : await readFileText(given, context);
  const value = tryParseJson(text, origin);
  if (isJsonObject(value)) return { value, origin };
  try {
    JSON.parse(text);
  } catch (error) {
    throw usageError(`${origin} is not valid JSON: ${(error as Error).message.replace(/\s+/g, ' ')}.`);
  }
  throw usageError(`${origin} must hold a JSON object.`);
}

export async function readSchema(given: string, context: Reporter): Promise<{ schema: Schema; written: JsonObject }> {
  const { value, origin } = await readJsonArgument(given, context);
  const schema = parseSchema(value, origin);
  for (const warning of schema.warnings) context.warn(warning);
  return { schema, written: value };
}
