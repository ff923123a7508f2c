import { type Flat, textOf } from './flat.js';

/** Where `extract` puts the page that a record came from. */
const PAGE = '_url';
/** Names that mark a record's identity, best first. */
const KEY_NAMES = [
  /(^|[._ ])(id|sku|isbn|gtin|code|key)$/i,
  /(^|[._ ])(url|href|link)$/i,
  /(^|[._ ])(name|title|headline)$/i,
];

/** An id or a URL, which unlike a name stays with its record. */
export const isIdentifier = (name: string): boolean => KEY_NAMES.slice(0, 2).some((pattern) => pattern.test(name));

function isKey(rows: Flat[], names: string[]): boolean {
  const keys = rows.map((row) => textOf(row, names));
  return keys.every((key) => key.some(Boolean)) && new Set(keys.map((key) => JSON.stringify(key))).size === rows.length;
}

/** The first field, or field and page, that tells all the records of each run apart. */
export function guessKey(older: Flat[], newer: Flat[], names: string[]): string[] {
  const own = names.filter((name) => name !== PAGE);
  const likely = KEY_NAMES.flatMap((pattern) => own.filter((name) => pattern.test(name)));
  const first = own.filter((name) => !likely.includes(name) && own.length > 1).slice(0, 1);
  const onPage = (name: string): string[][] => (names.includes(PAGE) && name !== PAGE ? [[PAGE, name]] : []);
  const candidates = [
    ...likely.map((name) => [name]),
    ...likely.flatMap(onPage),
    [PAGE],
    ...first.flatMap((name) => [[name], ...onPage(name)]),
  ];
  return candidates.find((key) => isKey(older, key) && isKey(newer, key)) ?? likely.slice(0, 1);
}
