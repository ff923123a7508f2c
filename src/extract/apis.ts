import type { JsonExchange } from '../browser/index.js';
import { isJsonObject, type Json, type JsonObject } from '../core/index.js';

const SAMPLE_ITEMS = 2;
const SAMPLE_KEYS = 30;
const SAMPLE_TEXT = 200;
const SAMPLE_DEPTH = 6;

/** The shape of a response, with the first few entries of each list. */
function sampleOf(value: Json | undefined, depth = 0): Json {
  if (typeof value === 'string') return value.length > SAMPLE_TEXT ? `${value.slice(0, SAMPLE_TEXT)}…` : value;
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (depth >= SAMPLE_DEPTH) return '…';
  if (Array.isArray(value)) return value.slice(0, SAMPLE_ITEMS).map((item) => sampleOf(item, depth + 1));
  return Object.fromEntries(
    Object.entries(value)
      .slice(0, SAMPLE_KEYS)
      .map(([key, inner]) => [key, sampleOf(inner, depth + 1)]),
  );
}

/** The longest list of objects, which is most likely the data, and the path to it. */
function mainList(value: Json | undefined, path = '$', depth = 0): { path: string; count: number } | undefined {
  if (Array.isArray(value)) return value.some(isJsonObject) ? { path: `${path}[*]`, count: value.length } : undefined;
  if (!isJsonObject(value) || depth >= SAMPLE_DEPTH) return undefined;
  const step = (key: string): string => (/^[\w-]+$/.test(key) ? `.${key}` : `["${key}"]`);
  const lists = Object.keys(value).flatMap((key) =>
    key.includes('"') ? [] : (mainList(value[key], path + step(key), depth + 1) ?? []),
  );
  return lists.sort((a, b) => b.count - a.count)[0];
}

/** One word for a POSIX shell, whatever the page put in it. */
const shellWord = (text: string): string => (/^[\w./:=-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`);

export function describeApi({ method, url, body, contentType, status, response }: JsonExchange): JsonObject {
  const list = mainList(response as Json);
  // To --data, a leading @ would name one of the user's files.
  const data = body?.replace(/^@/, '%40');
  const flags = [
    ...(method === (data ? 'POST' : 'GET') ? [] : ['--method', method]),
    ...(data ? ['--data', data, ...(contentType ? ['-H', `Content-Type: ${contentType}`] : [])] : []),
    ...['--path', list?.path ?? '$'],
  ];
  const replay = ['sitesift', 'extract', url, ...flags].map(shellWord).join(' ');
  return {
    method,
    url,
    ...(body && { body }),
    status,
    ...(list && { items: list.count }),
    sample: sampleOf(response as Json),
    replay,
  };
}
