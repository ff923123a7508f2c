import { option, usageError } from '../core/index.js';
import { US_STATES } from './us-states.js';

/** One entry of a list: the text for `{name}`, and for each `{name.part}`. */
export interface ListEntry {
  value: string;
  parts?: Record<string, string | undefined>;
}

/** A URL and perhaps a body, either of which may hold placeholders such as `{state}`. */
export interface Template {
  url: string;
  body?: string;
}

export interface Filled extends Template {
  values: Record<string, string>;
}

const MAX_FILLED = 100_000;
const PLACEHOLDER = /\{([A-Za-z_]\w*)(?:\.([\w -]+))?\}/g;

const slugOf = (text: string): string => text.toLowerCase().replace(/\s+/g, '-');

/** The lists that need no file: `us-states`, a range such as `1..20`, or values with commas between them. */
export function builtInList(source: string): ListEntry[] | undefined {
  if (source === 'us-states')
    return US_STATES.map(({ code, name }) => ({ value: code, parts: { code, name, slug: slugOf(name) } }));
  const [, first, last] = /^(\d+)\.\.(\d+)$/.exec(source) ?? [];
  if (!first || !last)
    return source.includes(',')
      ? source
          .split(',')
          .map((value) => ({ value: value.trim() }))
          .filter(({ value }) => value)
      : undefined;
  const length = Number(last) - Number(first) + 1;
  if (length < 1 || length > MAX_FILLED) throw usageError(`The range ${source} must rise, by less than ${MAX_FILLED}.`);
  return Array.from({ length }, (_, index) => ({ value: String(Number(first) + index).padStart(first.length, '0') }));
}

function partOf({ value, parts }: ListEntry, name: string, part: string | undefined): string {
  const all = { lower: value.toLowerCase(), slug: slugOf(value), ...parts };
  const text = part === undefined ? value : new Map(Object.entries(all)).get(part);
  if (text === undefined)
    throw usageError(`{${name}.${part}} is not in the list. It has ${Object.keys(all).join(', ')}.`);
  return text;
}

export const looksLikeJson = (body: string): boolean => /^\s*(\[|\{\s*["}])/.test(body);

/** A value stays one value: it cannot add a path, a parameter or a JSON key. */
function fill(text: string, chosen: Map<string, ListEntry>): string {
  const encode = looksLikeJson(text) ? (value: string) => JSON.stringify(value).slice(1, -1) : encodeURIComponent;
  return text.replace(PLACEHOLDER, (whole, name, part) => {
    const entry = chosen.get(name);
    return entry ? encode(partOf(entry, name, part)) : whole;
  });
}

const namesIn = (text: string): string[] => [...text.matchAll(PLACEHOLDER)].map(([, name = '']) => name);

/** Fills each template with every combination of the lists that it names. */
export function fillTemplates(templates: Template[], lists: Map<string, ListEntry[]>): Filled[] {
  const used = templates.map(({ url, body = '' }) =>
    [...lists].filter(([name]) => namesIn(`${url} ${body}`).includes(name)),
  );
  const unused = [...lists.keys()].find((name) => !used.flat().some(([other]) => other === name));
  if (unused)
    throw usageError(
      `${option('each')} ${unused} has nothing to fill. Put {${unused}} in the URL or in ${option('data')}.`,
    );
  const unfilled = lists.size > 0 && templates.flatMap(({ url }) => namesIn(url)).find((name) => !lists.has(name));
  if (unfilled) throw usageError(`Nothing fills {${unfilled}}. Add ${option('each')} ${unfilled}=FILE.`);
  const total = used.reduce((sum, named) => sum + named.reduce((product, [, list]) => product * list.length, 1), 0);
  if (lists.size > 0 && total > MAX_FILLED)
    throw usageError(`${option('each')} would make ${total} requests, and the most is ${MAX_FILLED}. Split the lists.`);

  return templates.flatMap(({ url, body }, index) => {
    let choices: [string, ListEntry][][] = [[]];
    for (const [name, list] of used[index] ?? [])
      choices = choices.flatMap((chosen) => list.map((entry): typeof chosen => [...chosen, [name, entry]]));
    return choices.map((chosen) => ({
      url: fill(url, new Map(chosen)),
      body: body && fill(body, new Map(chosen)),
      values: Object.fromEntries(chosen.map(([name, { value }]) => [name, value])),
    }));
  });
}
