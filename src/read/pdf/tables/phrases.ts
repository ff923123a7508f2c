import { splitWhere, textOf, toLine, toRows } from '../lines.js';
import { type Line, middleOf, type Rule, type Span } from '../model.js';

// In ems.
const PHRASE_GAP = 0.68;
const MONO_GAP = 0.9;
const NUMBER_GAP = 0.2;
const THOUSANDS_GAP = 0.45;

/** What belongs to the text after it, however far away that is set. */
const PREFIX = /^[$€£¥•◦▪■●·±<>≤≥(\uf0a7\uf0b7]$/;
const DOTS = /^[.…·]+$/;

/** A number as tables write them, or a sign that stands for a missing one. */
export const isFigure = (text: string): boolean =>
  /^[([]?[<>≤≥~±+−–-]? ?[$€£¥]? ?[(−–-]?(?:[.,]?\d[\d.,: ]*)(?:%| %|[a-z*†‡¹²³]{0,3})[)\]]?[*†‡]*$|^(?:[-–—−]{1,3}|n\/?a|\.{2,3})$/i.test(
    text,
  ) && !/[,:]$/.test(text);

/** Whether an upright rule passes between two places at a height. */
export const isRuledBetween = (down: Rule[], left: number, right: number, y: number): boolean =>
  down.some(({ at, from, to }) => at > left && at < right && from < y && to > y);

export const levelOf = ({ y, size }: Pick<Line, 'y' | 'size'>): number => y - size * 0.3;

function isApart(span: Span, before: Span, down: Rule[]): boolean {
  const inset = (one: Span): number => Math.min(one.size * 0.3, (one.right - one.left) / 2);
  if (isRuledBetween(down, before.right - inset(before), span.left + inset(span), levelOf(span))) return true;
  if (PREFIX.test(before.text) && !PREFIX.test(span.text)) return false;
  const gap = (span.left - before.right) / Math.max(span.size, before.size);
  if (gap > (span.isMono && before.isMono ? MONO_GAP : PHRASE_GAP)) return !/^[%)]$/.test(span.text);
  if (gap < NUMBER_GAP || !/^[−–$-]?[\d.,]*\d%?$/.test(before.text) || !/^[−–$-]?[\d.,]*\d%?$/.test(span.text))
    return false;
  return gap > THOUSANDS_GAP || !/^\d{3}(?!\d)/.test(span.text);
}

/** Cuts the words of one line where a cell may end. Dots that lead the eye to a figure end their phrase. */
export const toPhrases = (spans: Span[], down: Rule[] = []): Line[] =>
  splitWhere(
    spans.toSorted((a, b) => a.left - b.left),
    (span, before, phrase) => {
      if (DOTS.test(span.text) && span.left - before.right < span.size * 0.9) return false;
      const isLed = before.text.endsWith('.') && /(?:\. ?){4}$/.test(textOf({ spans: phrase.slice(-4) }));
      return isLed || isApart(span, before, down);
    },
  ).map(toLine);

/** The phrases of each line, from the top. */
export const phrasesByLine = (spans: Span[], down: Rule[]): Line[][] =>
  toRows(spans).map((row) => toPhrases(row, down));

/** The column that a place lies in. */
export const columnAt = (borders: number[], x: number): number => borders.findLastIndex((border) => border < x) + 1;

/** The first and the last column that a phrase reaches well into. */
export function reachOf(borders: number[], phrase: Line): [first: number, last: number] {
  const [inset, middle] = [phrase.size * 0.3, middleOf(phrase)];
  return [
    columnAt(borders, Math.min(middle, phrase.left + inset)),
    columnAt(borders, Math.max(middle, phrase.right - inset)),
  ];
}

export function isCrossing(borders: number[], phrase: Line): boolean {
  const [first, last] = reachOf(borders, phrase);
  return first !== last;
}
