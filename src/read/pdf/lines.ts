import { inReadingOrder } from './direction.js';
import { type Line, leftOf, rightOf, type Span, sizeOf } from './model.js';

// Distances are in ems.
const WORD_GAP = 0.12;
const PIECE_GAP = 0.9;
const CELL_GAP = 1.1;
const MONO_CELL_GAP = 1.3;
const SAME_LINE = 0.55;

export function toLine(spans: Span[]): Line {
  const size = sizeOf(spans);
  const { y } = spans.find((span) => Math.abs(span.size - size) < 0.5) ?? (spans[0] as Span);
  return { spans, left: leftOf(spans), right: rightOf(spans), y, size };
}

/** Cuts a list before each item that `isApart` from the one before it. */
export function splitWhere<T>(items: T[], isApart: (item: T, before: T, group: T[]) => boolean): T[][] {
  const groups: T[][] = [];
  for (const item of items) {
    const group = groups.at(-1);
    if (group && !isApart(item, group.at(-1) as T, group)) group.push(item);
    else groups.push([item]);
  }
  return groups;
}

/** Joins the spans that were drawn one after another and touch. No piece reaches across a gap between columns. */
export const toPieces = (spans: Span[]): Line[] =>
  splitWhere(spans, (span, before) => {
    const em = Math.max(span.size, before.size);
    const gap = span.left - before.right;
    const isNextCell = span.parts?.table !== undefined && span.parts.cell !== before.parts?.cell;
    return isNextCell || Math.abs(span.y - before.y) > em * SAME_LINE || gap > em * PIECE_GAP || gap < -em;
  }).map(toLine);

/** Groups pieces that stand at one height, from the top. */
export const toRows = <T extends Pick<Line, 'y' | 'size' | 'table'>>(pieces: T[]): T[][] =>
  splitWhere(
    pieces.toSorted((a, b) => a.y - b.y),
    (piece, _before, [first = piece]) =>
      Boolean(piece.table ?? first.table) ||
      piece.y - first.y > Math.min(piece.size * 1.4, Math.max(piece.size, first.size)) * SAME_LINE,
  );

/** Some programs make text bold by drawing it twice. */
const isEcho = (span: Span, before: Span | undefined): boolean =>
  span.text === before?.text && Math.abs(span.left - before.left) < span.size * 0.1;

export function joinRow(row: Line[]): Line {
  if (row[0]?.table) return row[0];
  const spans = row.toSorted((a, b) => a.left - b.left).flatMap((piece) => piece.spans);
  return toLine(spans.filter((span, index) => !isEcho(span, spans[index - 1])));
}

const isSpaced = (before: Span | undefined, span: Span): boolean =>
  before !== undefined && (span.isAfterSpace ?? span.left - before.right > Math.min(span.size, before.size) * WORD_GAP);

/** Copies of a line's spans in the order in which they are read, each saying whether a space comes before it. */
export function wordsOf({ spans }: Pick<Line, 'spans'>): Span[] {
  const spaced = spans.map((span, index) => ({ ...span, isAfterSpace: isSpaced(spans[index - 1], span) }));
  return isMixed(spans) ? inReadingOrder(spaced) : spaced;
}

const isMixed = (spans: Span[]): boolean => spans.some(({ isBackward }) => isBackward !== undefined);

export function textOf(line: Pick<Line, 'spans'>): string {
  const spans = isMixed(line.spans) ? wordsOf(line) : line.spans;
  let text = '';
  for (const [index, span] of spans.entries()) text += isSpaced(spans[index - 1], span) ? ` ${span.text}` : span.text;
  return text;
}

/** The parts of a line that wide gaps set apart. */
export const cellsOf = ({ spans, size }: Line): Line[] =>
  splitWhere(
    spans,
    (span, before) => span.left - before.right > size * (span.isMono && before.isMono ? MONO_CELL_GAP : CELL_GAP),
  ).map(toLine);
