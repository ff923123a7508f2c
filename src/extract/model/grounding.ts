import { toIsoDate } from '../../content/index.js';
import type { Json } from '../../core/index.js';
import { numbersIn } from '../numbers.js';

const plain = (text: string): string =>
  ` ${text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()} `;
const NO_SPACES = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;

/** Tells whether a value stands in a page's texts, allowing for case, punctuation and the form of numbers and dates. */
export function createGrounding(texts: string[]): (value: Json) => boolean {
  const whole = texts.join('\n');
  const words = plain(whole);
  const numbers = new Set(
    [...numbersIn(whole, 'en'), ...numbersIn(whole, 'de')].flatMap((number) => [number, Math.abs(number)]),
  );
  let dates: Set<string | undefined> | undefined;
  return (value) => {
    if (typeof value === 'number') return numbers.has(value);
    if (typeof value !== 'string' || !/[\p{L}\p{N}]/u.test(value)) return true;
    if (words.includes(NO_SPACES.test(value) ? plain(value).trim() : plain(value))) return true;
    if (!/^\d{4}-\d\d-\d\d$/.test(value)) return /^-?[\d.]+$/.test(value) && numbers.has(Number(value));
    dates ??= new Set(
      [...whole.matchAll(/(?<!\d)\d{4}(?!\d)/g)].map(({ index }) =>
        toIsoDate(whole.slice(Math.max(0, index - 22), index + 10)),
      ),
    );
    return dates.has(value);
  };
}

/** The paths, such as `offers[0].price`, of the values that fail the test. */
export function pathsFailing(value: Json | undefined, passes: (value: Json) => boolean, path = ''): string[] {
  if (typeof value !== 'object' || value === null) return passes(value ?? null) ? [] : [path];
  const step = (key: string): string => (Array.isArray(value) ? `[${key}]` : path ? `.${key}` : key);
  return Object.entries(value).flatMap(([key, inner]) => pathsFailing(inner, passes, path + step(key)));
}
