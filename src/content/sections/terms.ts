const UNSPACED = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}ー';
const LETTER = `(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}])`;
const WORD = new RegExp(
  `([${UNSPACED}]{1,200})|${LETTER}{1,100}(?:(?:[._-]{1,2}|::)${LETTER}{1,100}){0,10}(?:\\+\\+|#(?!\\w))?`,
  'gu',
);
const PART = /\p{Lu}{2,}s?(?!\p{Ll})\p{N}*|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}]+|\p{Lu}/gu;
const LINK_TARGET = /\]\([^\s)\]]{0,2000}\)/g;

/** Brings the common forms of an English word together: "caches", "cached" and "caching" all give "cach". */
function stem(word: string): string {
  if (word.length < 4 || !/^[a-z]+$/.test(word)) return word;
  const singular = word.replace(/(?<=..)ie[sd]$/, 'y').replace(/(?<![su])s$/, '');
  const root = singular.replace(/(?<=[aeiouy].*)(?:ing|(?<!e)ed)$/, '').replace(/(?<=.{4}at|.{3}[cp]t)ion$/, '');
  if (root.length < 3) return singular;
  return root.replace(/(?<=...)e$/, '').replace(/(?<=..)([^aeiousfz])\1$/, '$1');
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
 * and "max retries" find each other. A script without spaces gives each pair of neighbouring characters.
 */
export function tokenize(text: string): string[] {
  const terms: string[] = [];
  const prose = text.replace(LINK_TARGET, ' ').replaceAll('\\_', '_').normalize('NFKC');
  for (const [word, unspaced] of prose.matchAll(WORD)) {
    if (unspaced) {
      const characters = [...unspaced];
      characters.forEach((character, index) => {
        if (characters.length === 1 || /\p{sc=Han}/u.test(character)) terms.push(character);
        if (index > 0) terms.push(characters[index - 1] + character);
      });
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

const FILLER = `a about an and are as at be by can do does for from how i in is it me my of on or should that the this to
    what when where which who why with you your`;

/** A query's distinct terms, without the words of a question unless it has no others. */
export function queryTerms(query: string): string[] {
  const terms = [...new Set(tokenize(query))];
  const filler = tokenize(FILLER);
  const telling = terms.filter((term) => !filler.includes(term));
  return telling.length > 0 ? telling : terms;
}
