import { cellsOf, splitWhere, textOf } from './lines.js';
import { type Line, rightOf, type Table } from './model.js';

const MIN_GUTTER_EMS = 0.8;
/** No real page holds more, and each row is checked against all before it. */
const MAX_ROWS = 150;

/** Where each column starts: after every gap that runs down through all the cells. */
function columnStarts(cells: Line[], em: number): number[] {
  const sorted = cells.toSorted((a, b) => a.left - b.left);
  return splitWhere(sorted, (cell, _before, column) => cell.left - rightOf(column) > em * MIN_GUTTER_EMS).map(
    ([first]) => first?.left ?? 0,
  );
}

/** The table that starts at a line, if one does, and the number of lines that it takes. */
export function tableAt(
  lines: Line[],
  start: number,
  isItem: (text: string) => boolean,
): { table: Table; length: number } | undefined {
  const first = lines[start] as Line;
  const rows: Line[][] = [];
  let starts: number[] = [];
  for (let index = start; index < Math.min(lines.length, start + MAX_ROWS); index++) {
    const line = lines[index] as Line;
    const cells = cellsOf(line);
    const gap = line.y - (lines[index - 1]?.y ?? 0);
    const wraps = line.left >= (starts[1] ?? Infinity) - 1 && gap < line.size * 1.6;
    if (line.table || (cells.length < 2 && !wraps)) break;
    if (index > start && (gap > first.size * 3 || Math.abs(line.size - first.size) > 1.5)) break;
    if (cells.length === 2 && isItem(textOf(line)) && textOf(cells[0] as Line).length < 4) break;
    const next = columnStarts([...rows.flat(), ...cells], first.size);
    if (next.length < Math.max(2, starts.length - 1)) break;
    starts = next;
    rows.push(cells);
  }
  const table: Table = [];
  for (const cells of rows) {
    const columnOf = (cell: Line): number => starts.findLastIndex((left) => left <= cell.left);
    if (table.length === 0 || cells.length > 1 || columnOf(cells[0] as Line) === 0) table.push(starts.map(() => []));
    for (const cell of cells) table.at(-1)?.[columnOf(cell)]?.push(cell);
  }
  // Two loosely set lines of a paragraph can have their gaps in the same places.
  return table.length >= 3 ||
    (table.length === 2 && rows.every((cells) => cells.length === starts.length && starts.length > 2))
    ? { table, length: rows.length }
    : undefined;
}
