import { squash } from '../core/index.js';
import { invalidTable, type ReadTableOptions, type Table } from './table.js';

/** One line of a CSV file or a sheet. */
export interface GridRow {
  cells: string[];
  line: number;
}

/** How far down a header may stand, below titles and notes. */
const HEADER_REACH = 30;

const filled = ({ cells }: GridRow): number => cells.filter(Boolean).length;

function findHeader(grid: GridRow[], isKnown: ReadTableOptions['isKnownHeader']): { index: number; known: number } {
  const top = grid.slice(0, HEADER_REACH);
  const counts = top.map(({ cells }) => (isKnown ? cells.filter((cell) => cell && isKnown(cell)).length : 0));
  const known = Math.max(0, ...counts);
  if (known > 1) return { index: counts.indexOf(known), known };
  // A title or a note fills few cells; the header is about as wide as the widest row.
  const widest = Math.max(0, ...top.map(filled));
  return { index: top.findIndex((row) => filled(row) > widest / 2), known };
}

/** Gives every column that is in use a name of its own. The others get none. */
function nameColumns(header: string[], body: GridRow[]): (string | undefined)[] {
  const used = new Set<number>();
  for (const { cells } of [{ cells: header }, ...body]) {
    for (const [index, cell] of cells.entries()) if (cell) used.add(index);
  }
  const names: (string | undefined)[] = [];
  /** Each name, and how many columns have wanted it. */
  const taken = new Map<string, number>();
  for (const index of used) {
    const wanted = squash(header[index] ?? '') || `column ${index + 1}`;
    let name = wanted;
    let copy = taken.get(wanted) ?? 1;
    while (taken.has(name)) name = `${wanted} (${++copy})`;
    taken.set(name, 1).set(wanted, copy);
    names[index] = name;
  }
  return names;
}

/** The table in one CSV file or sheet. */
export interface GridTable extends Omit<Table, 'format'> {
  /** How many of its headers the caller knows. */
  known: number;
}

function commonestWidth(rows: GridRow[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0] ?? 0;
}

/** A delimiter in a value without quotes moves the rest of its row one column on. */
function checkWidths(header: GridRow, body: GridRow[], name: string, { warn }: ReadTableOptions): void {
  const [width, usual] = [header.cells.length, commonestWidth(body)];
  const overflows = ({ cells }: GridRow): boolean => cells.slice(width).some(Boolean);
  const wide = body.filter((row) => overflows(row) || row.cells.length > Math.max(width, usual));
  const first = wide.find(overflows) ?? wide[0];
  if (!first || width < 2) return;
  const others =
    wide.length > 1 ? `, as ${wide.length === 2 ? 'does 1 more line' : `do ${wide.length - 1} more lines`}` : '';
  const fault = `has ${first.cells.length} values under ${width} headers${others}. If a value holds the separator, put it in "quotes"; if a column has no header, give it one.`;
  // When every row is as wide, or the last value is empty, nothing need have moved.
  if (overflows(first) && wide.length < body.length) throw invalidTable(name, `line ${first.line} ${fault}`);
  warn?.(`Line ${first.line} of ${name} ${fault}`);
}

/** Finds the table in a grid, less its titles, empty rows and repeated headers. `csvName` names a CSV file. */
export function tableIn(rows: GridRow[], options: ReadTableOptions, csvName?: string): GridTable {
  const grid = rows.filter(filled);
  const { index, known } = findHeader(grid, options.isKnownHeader);
  const headerRow = grid[index];
  if (!headerRow) return { columns: [], rows: [], lines: [], known };

  const header = headerRow.cells;
  const repeatsHeader = ({ cells }: GridRow): boolean =>
    header.length > 1 && header.every((name, index) => name === (cells[index] ?? ''));
  const body = grid.slice(index + 1).filter((row) => !repeatsHeader(row));
  if (csvName !== undefined) checkWidths(headerRow, body, csvName, options);
  const named = nameColumns(header, body).flatMap((name, index) => (name ? [{ name, index }] : []));
  return {
    columns: named.map(({ name }) => name),
    rows: body.map(({ cells }) => Object.fromEntries(named.map(({ name, index }) => [name, cells[index] ?? '']))),
    lines: body.map(({ line }) => line),
    known,
  };
}
