import { type Json, type JsonObject, percentDecode, tryParseJson } from '../../core/index.js';
import { decodeEntities } from '../../dom/index.js';

const PAIR = /["'](@?\w{1,40})["']\s{0,9}:\s{0,9}\[?\s{0,9}(?:"((?:[^"\\]|\\.){0,300})"|'([^']{0,300})')/g;
const ASSIGNMENT = /(?<![\w$])([\w$]{1,40}) ?= ?(?:"((?:[^"\\\n]|\\.){1,200})"|'((?:[^'\\\n]|\\.){1,200})')/g;
const STRING = /"[^"\n]{1,200}"|'[^'\n]{1,200}'/g;
const STRINGS_IN_A_ROW = new RegExp(`(?<=[(,] ?)(?:(?:${STRING.source}), ?){1,9}(?:${STRING.source})`, 'g');
/** How a JSON object starts once it is percent-encoded, or in base64. */
const ENCODED_JSON = /(?<=^|["'])(?:%7B%22[^"'\s]+|eyJ[\w+/]{40,}=*)/gi;
const PART_TYPE = /Address$|^(Geo|Opening|Contact|Country|Aggregate|Image)/;

const textOf = ([, , doubled, single = '']: RegExpMatchArray): string =>
  String(tryParseJson(`"${doubled ?? single}"`) ?? (doubled ?? single).replace(/\\(.)/g, '$1'));

/** The things in JSON-LD that is beyond repair: each `@type` starts one, and its parts' values count as its own. */
export function salvageJsonLd(source: string): JsonObject[] {
  const things: JsonObject[] = [{}];
  for (const pair of decodeEntities(source).matchAll(PAIR)) {
    const [key = '', value] = [pair[1], textOf(pair)];
    if (key === '@type' && !PART_TYPE.test(value) && things.at(-1)?.['@type']) things.push({});
    const thing = things.at(-1) ?? {};
    thing[key] ??= value;
  }
  return things;
}

/** The variables that a script sets one by one, as in `storeCity = "Kew"`. */
export const assignedIn = (source: string): JsonObject =>
  Object.fromEntries([...source.matchAll(ASSIGNMENT)].slice(0, 100).map((match) => [match[1], textOf(match)]));

/** Strings in a row, as the arguments of a call that draws a map. */
export const rowsIn = (source: string): string[][] =>
  (source.match(STRINGS_IN_A_ROW) ?? [])
    .slice(0, 100)
    .map((row) => (row.match(STRING) ?? []).map((text) => text.slice(1, -1)));

export const encodedIn = (source: string): Json[] =>
  (source.match(ENCODED_JSON) ?? []).map(
    (text) => tryParseJson(text.startsWith('%') ? percentDecode(text) : Buffer.from(text, 'base64').toString()) ?? null,
  );
