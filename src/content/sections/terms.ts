const UNSPACED = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}ー';
const LETTER = `(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}])`;
const WORD = new RegExp(
  `([${UNSPACED}]{1,200})|${LETTER}{1,100}(?:(?:[._-]{1,2}|::)${LETTER}{1,100}){0,10}(?:\\+\\+|#(?!\\w))?`,
  'gu',
);
const PART = /\p{Lu}{2,}s?(?!\p{Ll})\p{N}*|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}]+|\p{Lu}/gu;
const LINK_TARGET = /\]\([^\s)\]]{0,2000}\)/g;

/** One syllable that a final "e" makes another word of: "plan" and "plane", "GUID" and "guide". */
const SHORT = /^(?:[^aeiou]*|s?[gq]u)[aeiouy][^aeiouwxy]$/;

/** Brings the common forms of an English word together: "caches", "cached" and "caching" all give "cach". */
function stem(word: string): string {
  if (word.length < 4 || !/^[a-z]+$/.test(word)) return word;
  const singular = word.replace(/(?<=..)ie[sd]$/, 'y').replace(/(?<![su])s$/, '');
  const root = singular.replace(/(?<=[aeiouy].*)(?:ing|(?<!e)ed|e)$/, '').replace(/(?<=.{4}at|.{3}[cp]t)ion$/, '');
  if (root !== singular && SHORT.test(root)) return `${root}e`;
  return root.length < 3 ? singular : root.replace(/(?<=..)([^aeiousfz])\1$/, '$1');
}

let segmenter: Intl.Segmenter | undefined;

const pairsIn = (word: string): string[] =>
  [...word].flatMap((one, index, all) => (index > 0 ? all[index - 1] + one : []));

/** Words by the runtime's dictionary. A compound, or a Korean word with its ending, also gives its pairs of characters. */
function splitUnspaced(text: string): string[] {
  segmenter ??= new Intl.Segmenter('ja', { granularity: 'word' });
  return [...segmenter.segment(text)].flatMap(({ segment }) =>
    /^[\p{sc=Han}\p{sc=Katakana}\p{sc=Hangul}ー]{3,}$/u.test(segment) ? [segment, ...pairsIn(segment)] : segment,
  );
}

const fold = (word: string): string =>
  /^\w*$/.test(word)
    ? word.toLowerCase()
    : word
        .toLowerCase()
        .normalize('NFD')
        .replace(/(?<=[a-z])\p{M}+/gu, '')
        .normalize('NFC');

/**
 * The terms that a text is searched by. An identifier gives itself and its parts, so that `max_retries`, `maxRetries`
 * and "max retries" find each other.
 */
export function tokenize(text: string): string[] {
  const terms: string[] = [];
  const prose = text.replace(LINK_TARGET, ' ').replaceAll('\\_', '_').normalize('NFKC');
  for (const [word, unspaced] of prose.matchAll(WORD)) {
    if (unspaced) {
      terms.push(...splitUnspaced(unspaced));
      continue;
    }
    terms.push(stem(fold(word.replace(/[._:-]/g, ''))));
    if (/^.[a-z]*$/.test(word)) continue;
    const names = word.split(/\.|::/);
    for (const name of names) {
      const parts = name.match(PART) ?? [];
      if (names.length > 1 && parts.length > 1) terms.push(stem(fold(parts.join(''))));
      if (names.length > 1 || parts.length > 1) for (const part of parts) terms.push(stem(fold(part)));
    }
  }
  return terms;
}

const FILLER = `a about am an and any are as at be been being but by can could did do does for from had has have how i
    in into is it its just me my need of on or our please should so some than that the their them there these they this
    to want was way we were what when where whether which who why will with would you your
    的 了 吗 呢 是 在 我 和 如何 怎么 怎样 什么 の は が を に で と も へ か て し す ます する です には どう 方法`;
let filler: Set<string> | undefined;

/** A query's distinct terms, without the words of a question unless it has no others. */
export function queryTerms(query: string): string[] {
  const terms = [...new Set(tokenize(query))];
  filler ??= new Set(FILLER.split(/\s+/).map(stem));
  const telling = terms.filter((term) => !filler?.has(term));
  return telling.length > 0 ? telling : terms;
}
