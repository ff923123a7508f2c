import type { Details } from '../place.js';
import { cityKey } from './street.js';
import { wordSet, wordsOf } from './words.js';

const FILLERS = wordSet('the and und et in at of on de inc llc ltd limited gmbh plc pty sarl sas co');
const STORE_WORDS = wordSet('store shop branch location filiale magasin no nr');

/** The words that make a name what it is. */
export const nameWords = (name = ''): string[] =>
  wordsOf(name)
    .filter((word) => !FILLERS.has(word))
    .map(cityKey);

/** Tells whether some words are a brand: the start of several stores' names. */
export type IsBrand = (words: string[]) => boolean;

export function learnBrands(...sides: Details[][]): IsBrand {
  const brands = new Set<string>();
  for (const stores of sides) {
    const counts = new Map<string, number>();
    for (const { name } of stores) {
      let start = '';
      for (const word of nameWords(name).slice(0, 8)) {
        start += word;
        counts.set(start, (counts.get(start) ?? 0) + 1);
      }
    }
    for (const [start, count] of counts) if (count > 1) brands.add(start);
  }
  return (words) => brands.size === 0 || brands.has(words.join(''));
}

/** Whether two stores' names agree. A brand's bare name agrees with that of each of its branches. */
export function isSameName(a: Details, b: Details, isBrand: IsBrand = () => true): boolean {
  const [short = [], long = []] = [nameWords(a.name), nameWords(b.name)].sort((x, y) => x.length - y.length);
  if (short.join('') === long.join('')) return true;
  if (short.length === 0 || !short.every((word) => long.includes(word))) return false;
  const extra = long.filter((word) => !short.includes(word));
  const whereabouts = [a, b].flatMap(({ street, city, region, code }) =>
    [street, city, region, code].flatMap(nameWords),
  );
  return isBrand(short) || isBrand(extra) || extra.every((word) => STORE_WORDS.has(word) || whereabouts.includes(word));
}
