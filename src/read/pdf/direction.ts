import type { Span } from './model.js';

/** Letters of Hebrew, Arabic and their kin. Arabic digits are written from the left. */
export const RIGHT_TO_LEFT = /[\u05d0-\u05f4\u0620-\u064a\u066e-\u06d5\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

const PAIRS = ['()', '[]', '{}', '«»'];

/** A span, and whether a space stands between it and the one before. */
type Spaced = Span & { isAfterSpace: boolean };

const isLetters = ({ text }: Span): boolean => /\p{L}/u.test(text);
const isNumber = (span: Span): boolean => /\p{N}/u.test(span.text) && !isLetters(span);
const isRight = ({ text }: Span): boolean => RIGHT_TO_LEFT.test(text);

/** Turns a run round. Each space stays between the same two spans. */
const turned = (run: Spaced[]): Spaced[] =>
  run.map((span, index) => ({ ...span, isAfterSpace: (run[index + 1] ?? run[0])?.isAfterSpace ?? false })).reverse();

/** Turns round each run from one span that `isOther` to the last that `reaches` allows. */
function turnRuns(spans: Spaced[], isOther: (span: Span) => boolean, reaches: (run: Spaced[]) => boolean): Spaced[] {
  const result: Spaced[] = [];
  for (let start = 0; start < spans.length; ) {
    let end = start;
    for (let next = start + 1; isOther(spans[start] as Span) && next < spans.length; next++) {
      if (!isOther(spans[next] as Span)) continue;
      if (!reaches(spans.slice(end, next + 1))) break;
      end = next;
    }
    result.push(...turned(spans.slice(start, end + 1)));
    start = end + 1;
  }
  return result;
}

/** Files differ on whether they store a bracket's meaning or its shape, so the spaces beside it decide. */
function withBrackets(spans: Spaced[]): Spaced[] {
  const open = new Set<string>();
  return spans.map((span, index) => {
    const pair = PAIRS.find((both) => span.text.length === 1 && both.includes(span.text));
    if (!pair) return span;
    const next = spans[index + 1];
    const isLooseBefore = index === 0 || span.isAfterSpace;
    const isLooseAfter = !next || next.isAfterSpace || /^[.,:;،؛]/.test(next.text);
    const opens = isLooseBefore === isLooseAfter ? !open.has(pair) : isLooseBefore;
    if (opens) open.add(pair);
    else open.delete(pair);
    return { ...span, text: pair.charAt(opens ? 0 : 1) };
  });
}

/** Puts the spans of a line with both directions in it in the order in which they are read. */
export function inReadingOrder(placed: Spaced[]): Spaced[] {
  const letters = placed.filter(isLetters);
  const lengthOf = (some: Span[]): number => some.reduce((sum, { text }) => sum + text.length, 0);
  const isMirrored =
    placed.some((span) => span.isBackward && !isRight(span)) ||
    letters.some((span) => !span.isBackward && isRight(span));
  const isFromRight = lengthOf(letters.filter(isRight)) > lengthOf(letters) * (isMirrored ? 0.15 : 0.6);
  const spans = isFromRight === isMirrored ? placed : turned(placed);
  if (!isFromRight) {
    const ordered = turnRuns(spans, isRight, (run) => run.every((span) => isRight(span) || !isLetters(span)));
    return letters.some(isRight) ? withBrackets(ordered) : ordered;
  }
  // Two numbers with a space between them are read from the right, like words.
  const isOneRun = (run: Spaced[]): boolean =>
    !run.some(isRight) && (run.slice(1).every(({ isAfterSpace }) => !isAfterSpace) || !isNumber(run.at(-1) as Span));
  return withBrackets(turnRuns(spans, (span) => !isRight(span) && (isLetters(span) || isNumber(span)), isOneRun));
}
