import type { JsonObject } from '../core/index.js';
import { childElements, type ElementNode, findAll, named, readableText } from '../dom/index.js';
import { type Grid, isLayoutTable, rowsOf, toGrid } from '../markdown/index.js';
import { setValue } from './structured/values.js';

export interface PageTable extends JsonObject {
  caption?: string;
  columns: string[];
  rows: JsonObject[];
}

const isHeaderRow = (row: ElementNode): boolean => {
  const cells = childElements(row);
  return (
    row.parent?.name === 'thead' ||
    (cells.some(named('th')) && cells.every((cell) => cell.name === 'th' || !readableText(cell)))
  );
};

/** Stacked headers are joined, as in `2024 / Q1`. No two columns share a name. */
function columnNames(headers: Grid, width: number): string[] {
  const taken = new Map<string, number>();
  return Array.from({ length: width }, (_, x) => {
    const parts = headers.map((row) => (row[x] ? readableText(row[x].cell) : '')).filter(Boolean);
    const name = [...new Set(parts)].join(' / ') || `column ${x + 1}`;
    const count = (taken.get(name) ?? 0) + 1;
    taken.set(name, count);
    return count > 1 ? `${name} (${count})` : name;
  });
}

function readTable(table: ElementNode): PageTable {
  const lines = rowsOf(table);
  const grid = toGrid(lines);
  const firstBodyRow = lines.findIndex((row) => !isHeaderRow(row));
  const headerCount = firstBodyRow < 0 ? 1 : firstBodyRow;
  const columns = columnNames(
    grid.slice(0, headerCount),
    grid.reduce((widest, row) => Math.max(widest, row.length), 0),
  );
  const rows = grid.slice(headerCount).map((slots) => {
    const row: JsonObject = {};
    for (const [x, name] of columns.entries()) setValue(row, name, slots[x] ? readableText(slots[x].cell) : '');
    return row;
  });
  const caption = childElements(table).find(named('caption'));
  return {
    ...(caption && { caption: readableText(caption) }),
    columns,
    rows: rows.filter((row) => Object.values(row).some(Boolean)),
  };
}

/** The tables that hold data, not layout. A cell that spans is repeated in each place that it covers. */
export const readTables = (tree: ElementNode): PageTable[] =>
  findAll(tree, named('table'))
    .filter(
      (table) =>
        !isLayoutTable(table) ||
        (rowsOf(table).length > 1 &&
          rowsOf(table).slice(0, 1).every(isHeaderRow) &&
          findAll(table, named('table')).length === 0),
    )
    .map(readTable)
    .filter(({ rows }) => rows.length > 0);
