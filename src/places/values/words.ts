const SPECIAL_LETTERS: Record<string, string> = { ß: 'ss', œ: 'o', æ: 'a', ø: 'o', ł: 'l' };

/** Lower case without accents, in which München, Muenchen and Munchen are one word. */
export const fold = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\p{M}®™]/gu, '')
    .replace(/[ßœæøł]/g, (letter) => SPECIAL_LETTERS[letter] ?? letter)
    .replace(/(?<=[aou])e+/g, '');

export const wordsOf = (text = ''): string[] => fold(text.replace(/[®™'’`´]/g, '')).match(/[\p{L}\p{N}]+/gu) ?? [];

/** Letters and digits alone. */
export const keyOf = (text = ''): string => wordsOf(text).join('');

export const wordSet = (words: string): ReadonlySet<string> => new Set(wordsOf(words));

/** Reads `short=long,longer other=...` as a map from each spelling to its first. */
export const spellings = (table: string): ReadonlyMap<string, string> =>
  new Map(
    table
      .trim()
      .split(/\s+/)
      .flatMap((entry) => entry.split(/[=,]/).map((word, _, [first = '']) => [keyOf(word), first] as const)),
  );

/** Builds a case-blind pattern for any of the alternatives as whole words, in any alphabet. */
export const anyWord = (alternatives: string): RegExp =>
  new RegExp(`(?<![\\p{L}\\d])(?:${alternatives.trim().replace(/\s*\n\s*/g, '|')})(?![\\p{L}\\d])`, 'iu');
