import { squash } from '../core/index.js';
import type { ReadTableOptions, Table } from './table.js';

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

/** Finds the table in the best of several sheets, less its titles, empty rows and repeated headers. */
export function tableIn(sheets: GridRow[][], { isKnownHeader }: ReadTableOptions): Omit<Table, 'format'> {
  const [best] = sheets
    .map((sheet) => sheet.filter(filled))
    .filter((grid) => grid.length > 0)
    .map((grid) => ({ grid, ...findHeader(grid, isKnownHeader) }))
    .sort((a, b) => b.known - a.known);
  if (!best) return { columns: [], rows: [], lines: [] };

  const header = best.grid[best.index]?.cells ?? [];
  const repeatsHeader = ({ cells }: GridRow): boolean =>
    header.length > 1 && header.every((name, index) => name === (cells[index] ?? ''));
  const body = best.grid.slice(best.index + 1).filter((row) => !repeatsHeader(row));
  const named = nameColumns(header, body).flatMap((name, index) => (name ? [{ name, index }] : []));
  return {
    columns: named.map(({ name }) => name),
    rows: body.map(({ cells }) => Object.fromEntries(named.map(({ name, index }) => [name, cells[index] ?? '']))),
    lines: body.map(({ line }) => line),
  };
}
