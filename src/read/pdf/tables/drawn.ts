import { joinRow, splitWhere, textOf, toRows } from '../lines.js';
import { type Line, leftOf, rightOf, type Table } from '../model.js';
import { MAX_COLUMNS } from './borders.js';
import { isFigure } from './phrases.js';
import type { Found } from './ruled.js';

// Tables that show before the page is read in lines: by their tags, or by being drawn one cell after another.
// Lines alone cannot tell where a cell that wraps belongs.

/** Rows of the cells that hold text, each with its pieces. */
type Grid = Line[][][];

/** More than this is a column of the page. */
const MAX_CELL_LINES = 12;

const topOf = (cell: Line[]): number => cell[0]?.y ?? 0;
const footOf = (cell: Line[]): number => cell.at(-1)?.y ?? 0;

/** The fullest rows say where the columns are. In the others, a cell takes the first column that it reaches. */
function toTable(grid: Grid): Table | undefined {
  const width = grid.reduce((most, row) => Math.max(most, row.length), 0);
  if (grid.length < 2 || width < 2 || width > MAX_COLUMNS) return undefined;
  const full = grid.filter((row) => row.length === width);
  const ends = Array.from({ length: width }, (_, column) => rightOf(full.flatMap((row) => row[column] ?? [])));
  return grid.map((row) => {
    const cells: Line[][] = ends.map(() => []);
    let column = -1;
    for (const [index, cell] of row.entries()) {
      const reached = ends.findIndex((end) => end > leftOf(cell));
      column = Math.min(Math.max(column + 1, reached < 0 ? width : reached), width - row.length + index);
      cells[column] = toRows(cell).map(joinRow);
    }
    return cells;
  });
}

function taggedGrids(pieces: Line[]): Grid[] {
  const by = (some: Line[], part: 'table' | 'row' | 'cell'): Line[][] => {
    const tagOf = ({ spans }: Line) => spans[0]?.parts?.[part];
    return splitWhere(some.filter(tagOf), (piece, before) => tagOf(piece) !== tagOf(before));
  };
  return by(pieces, 'table').map((table) => by(table, 'row').map((row) => by(row, 'cell')));
}

/** Whether the cells of a row stand beside each other, and those of the row before lie in the same columns. */
function follows(row: Line[][], before: Line[][]): boolean {
  const em = row[0]?.[0]?.size ?? 0;
  const gap = Math.min(...row.map(topOf)) - Math.max(...before.map(footOf));
  const overlaps = (a: Line[], b: Line[]): boolean => leftOf(a) < rightOf(b) && leftOf(b) < rightOf(a);
  const fits = (some: Line[][], others: Line[][]): boolean =>
    some.every((cell) => others.filter((other) => overlaps(cell, other)).length < 2);
  return gap > em * 0.8 && gap < em * 3.5 && fits(row, before) && fits(before, row);
}

function drawnGrids(pieces: Line[]): Grid[] {
  const rows: Grid = [];
  for (const piece of pieces) {
    const row = rows.at(-1) ?? [];
    const cell = row.at(-1) ?? [];
    const last = cell.at(-1);
    const drop = (piece.y - footOf(cell)) / piece.size;
    const isBelow = last && drop > 0.8 && drop < 1.4 && piece.left < last.right && piece.right > last.left;
    // The next cell may start lower than this one ends, if it is aligned with the foot of a taller one.
    const isBeside = last && piece.left > rightOf(cell) && piece.y < Math.max(...row.map(footOf)) + piece.size / 2;
    if (isBelow && cell.length <= MAX_CELL_LINES && piece.left > rightOf(row.at(-2) ?? [])) cell.push(piece);
    else if (isBeside && row.length < MAX_COLUMNS) row.push([piece]);
    else rows.push([[piece]]);
  }
  // A list's markers, formulas and code stand apart too.
  const isRow = (row: Line[][]): boolean => row.length > 1 && row.every((cell) => cell.length <= MAX_CELL_LINES);
  const hasWords = (cell: Line[] = []): boolean => cell.some((piece) => /\p{L}{3}/u.test(textOf(piece)));
  return splitWhere(rows, (row, before) => !isRow(row) || !isRow(before) || !follows(row, before)).filter(
    (grid) =>
      grid.length > 2 &&
      // How figures line up says more than the order in which they were drawn.
      grid.flat(2).filter((piece) => isFigure(textOf(piece))).length < grid.flat(2).length / 2 &&
      grid.filter((row) => row.length > 2 || (hasWords(row[0]) && hasWords(row[1]))).length > grid.length / 2 &&
      grid.some((row) => row.some((cell) => cell.length > 1 && hasWords(cell))) &&
      grid.flat(2).some(({ spans }) => !spans[0]?.isMono),
  );
}

const toFound = (grid: Grid): Found[] => {
  const table = toTable(grid);
  return table ? [{ table, spans: grid.flat(2).flatMap(({ spans }) => spans) }] : [];
};

export const taggedTables = (pieces: Line[]): Found[] => taggedGrids(pieces).flatMap(toFound);
export const drawnTables = (pieces: Line[]): Found[] => drawnGrids(pieces).flatMap(toFound);
