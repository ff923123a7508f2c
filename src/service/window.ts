import { estimateTokens } from '../content/index.js';

/** Clients that count no tokens assume about this many characters to one. */
const CHARACTERS_PER_TOKEN = 4;
const SHRINK = 0.97;

/** What tokenizers cut apart, and the tokens that each such piece takes. */
const PIECES: [RegExp, number][] = [
  [/[A-Z]{1,3}(?![a-z])|[A-Z]?[a-z]{1,8}/g, 1],
  [/\d{1,3}| (?=\d)|[!-/:-@[-`{-~]{1,2}|\n+/g, 1],
  // Hashes and base64 hold no words, so their pieces split further.
  [/[a-z](?=[A-Z\d])|\d(?=[A-Za-z])/g, 0.7],
  [/[\u0080-\u07ff]/g, 0.6],
  [/[\u0800-\uffff]/g, 1.4],
  // Ethiopic and its neighbours are spelt out byte by byte.
  [/[\u1200-\u1cff]/g, 1],
];

/** Errs high, for a limit that must hold. Tables of numbers, hashes and many scripts cost twice what prose suggests. */
export function mostTokens(text: string): number {
  const pieces = PIECES.reduce((sum, [pattern, tokens]) => sum + (text.match(pattern)?.length ?? 0) * tokens, 0);
  return Math.max(Math.ceil(pieces), estimateTokens(text));
}

/** How much of the start of a text fits a budget. It ends after a line where that loses little, and never inside a character. */
export function fittingEnd(text: string, maxTokens: number): number {
  let end = Math.min(text.length, Math.max(2, Math.floor(maxTokens * CHARACTERS_PER_TOKEN)));
  for (let tokens = mostTokens(text.slice(0, end)); tokens > maxTokens && end > 2; ) {
    end = Math.max(2, Math.floor(end * Math.min(SHRINK, maxTokens / tokens)));
    tokens = mostTokens(text.slice(0, end));
  }
  if (end >= text.length) return text.length;
  const gap = ['\n', ' '].map((mark) => text.lastIndexOf(mark, end - 1) + 1).find((at) => at > end / 2);
  return gap ?? end - Number((text.codePointAt(end - 1) ?? 0) > 0xffff);
}
