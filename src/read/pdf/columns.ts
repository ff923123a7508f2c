import { joinRow, splitWhere, textOf, toRows } from './lines.js';
import { type Line, leftOf, rightOf } from './model.js';
import { isFigure } from './tables/phrases.js';

const MIN_COLUMN_EMS = 7;
const MAX_GUTTERS_TRIED = 6;
const MAX_DEPTH = 6;

/** How often the drawing went from one side of `x` to the other. */
const crossings = (pieces: Line[], x: number): number =>
  splitWhere(pieces, (piece, before) => piece.left < x !== before.left < x).length - 1;

/** Whether most lines are sentences that reach the end of their column, as no table's cells do. */
export function isProse(pieces: Line[]): boolean {
  const lines = toRows(pieces).map(joinRow);
  const width = rightOf(lines) - leftOf(lines);
  const full = lines.filter((line) => line.right - line.left > width * 0.7 && textOf(line).length >= 24);
  const runOn = full.filter((line) => !/^\p{Lu}/u.test(textOf(line)) || /[.,]$/.test(textOf(line)));
  return full.length >= Math.max(2, lines.length * 0.55) && runOn.length >= full.length / 2;
}

/** Whether the two sides are parts of the same rows of a table, in whichever order that was drawn. */
function isRows(band: Line[], x: number): boolean {
  const rows = toRows(band);
  const both = rows.filter((row) => row.some(({ left }) => left < x) && row.some(({ left }) => left >= x));
  const isData = (row: Line[]): boolean => {
    const next = row.filter(({ left }) => left >= x).reduce((a, b) => (b.left < a.left ? b : a));
    return !next.table && (isFigure(textOf(next)) || (row.length > 4 && row.every(({ spans }) => spans.length < 6)));
  };
  return both.length >= rows.length * 0.5 && both.filter(isData).length > both.length * 0.6;
}

/** Columns are drawn one after the other, and a table row by row. Where the order does not tell, the text does. */
function isColumns(band: Line[], x: number, em: number): boolean {
  const [left, right] = [band.filter((piece) => piece.left < x), band.filter((piece) => piece.left >= x)];
  if (left.length < 2 || right.length === 0 || band.length < 4 || x - leftOf(left) < em * MIN_COLUMN_EMS) return false;
  if (isRows(band, x) && !isProse(left)) return false;
  const isInTurn = crossings(band, x) <= Math.max(1, Math.min(toRows(left).length, toRows(right).length) / 5);
  return (isInTurn && rightOf(right) - x > em * 3) || (isProse(left) && isProse(right));
}

/** Cuts the page across at each run of rows that reach over `x`. Pieces stay in the order drawn. */
function bandsAt(pieces: Line[], rows: Line[][], x: number, em: number): { pieces: Line[]; isColumns: boolean }[] {
  const order = new Map(pieces.map((piece, index) => [piece, index]));
  const drawn = (some: Line[][]): Line[] => some.flat().sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0));
  const spans = (row: Line[]): boolean => row.some(({ left, right }) => left < x && right > x);
  return splitWhere(rows, (row, before) => spans(row) !== spans(before))
    .flatMap((band) => (spans(band[0] ?? []) ? [band] : cutAtGaps(band, order, em)))
    .map((band) => ({ pieces: drawn(band), isColumns: !spans(band[0] ?? []) && isColumns(drawn(band), x, em) }));
}

/** What lies above a gap across the whole page, and was all drawn first, is a part of its own, such as the authors. */
function cutAtGaps(rows: Line[][], order: Map<Line, number>, em: number): Line[][][] {
  const places = rows.map((row) => row.map((piece) => order.get(piece) ?? 0));
  const firstBelow = places.map((row) => Math.min(...row));
  for (let index = rows.length - 2; index >= 0; index--)
    firstBelow[index] = Math.min(firstBelow[index] ?? 0, firstBelow[index + 1] ?? 0);
  let [index, lastAbove] = [0, -1];
  return splitWhere(rows, ([piece], [before]) => {
    lastAbove = Math.max(lastAbove, ...(places[index++] ?? []));
    return (piece?.y ?? 0) - (before?.y ?? 0) > em * 2.2 && lastAbove < (firstBelow[index] ?? 0);
  });
}

/** Just left of where several pieces start, away from the margins. */
function likelyGutters(pieces: Line[], em: number): number[] {
  const [start, end] = [leftOf(pieces) + em * MIN_COLUMN_EMS, rightOf(pieces) - em * 3];
  const lefts = pieces.map(({ left }) => left).filter((left) => left > start && left < end);
  return splitWhere(
    lefts.sort((a, b) => a - b),
    (left, _before, [first = 0]) => left - first > 1,
  )
    .sort((a, b) => b.length - a.length)
    .slice(0, MAX_GUTTERS_TRIED)
    .flatMap(([left = 0]) => [left - em * 0.3, left - em * 1.3]);
}

/** Puts the pieces of a page in reading order: a list of lines for each column, and for each stretch between them. */
export function readColumns(pieces: Line[], em: number, depth = 0): Line[][] {
  const rows = toRows(pieces);
  let best = { x: 0, size: 0, bands: [] as ReturnType<typeof bandsAt> };
  for (const x of depth < MAX_DEPTH ? likelyGutters(pieces, em) : []) {
    const bands = bandsAt(pieces, rows, x, em);
    const size = bands.reduce((sum, band) => sum + (band.isColumns ? band.pieces.length : 0), 0);
    if (size > best.size) best = { x, size, bands };
  }
  if (best.size === 0) return rows.length > 0 ? [rows.map(joinRow)] : [];
  return splitWhere(best.bands, (band, before) => band.isColumns || before.isColumns).flatMap((bands) => {
    const own = new Set(bands.flatMap((band) => band.pieces));
    const all = pieces.filter((piece) => own.has(piece));
    const parts = bands[0]?.isColumns
      ? [all.filter(({ left }) => left < best.x), all.filter(({ left }) => left >= best.x)]
      : [all];
    return parts.flatMap((part) => readColumns(part, em, depth + 1));
  });
}
