import { estimateTokens } from '../content/index.js';

/** Clients that count no tokens assume about this many characters to one. */
const CHARACTERS_PER_TOKEN = 4;
const SHRINK = 0.97;

/** How much of the start of a text fits a budget. It ends after a line where that loses little, and never inside a character. */
export function fittingEnd(text: string, maxTokens: number): number {
  let end = Math.min(text.length, Math.max(2, Math.floor(maxTokens * CHARACTERS_PER_TOKEN)));
  for (let tokens = estimateTokens(text.slice(0, end)); tokens > maxTokens && end > 2; ) {
    end = Math.max(2, Math.floor(end * Math.min(SHRINK, maxTokens / tokens)));
    tokens = estimateTokens(text.slice(0, end));
  }
  if (end >= text.length) return text.length;
  const gap = ['\n', ' '].map((mark) => text.lastIndexOf(mark, end - 1) + 1).find((at) => at > end / 2);
  return gap ?? end - Number((text.codePointAt(end - 1) ?? 0) > 0xffff);
}
