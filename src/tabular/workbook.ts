import { LIMITS, plural, SitesiftError, usageError } from '../core/index.js';
import { type GridRow, type GridTable, tableIn } from './grid.js';
import { type SheetOutline, surveyWorkbook } from './survey.js';
import { invalidTable, type ReadTableOptions, type Table } from './table.js';

type SheetTable = GridTable & { name: string };
type SheetGrid = { name: string; grid: GridRow[] };

/** Empty cells up to this number are read, and beyond it, this many for each filled one. */
const MAX_EMPTY_CELLS = 4_000_000;
const EMPTY_PER_FILLED = 20;
/** Sheets are parts of one table when they share this much of their columns. */
const SHARED_COLUMNS = 0.75;

const quoted = (sheets: { name: string }[]): string => sheets.map(({ name }) => `"${name}"`).join(', ');
const keyOf = (name: string): string => name.toLowerCase().replace(/[\s._-]/g, '');

const textOf = (value: unknown): string =>
  value instanceof Date ? value.toISOString().replace(/T00:00:00\.000Z$/, '') : String(value ?? '').trim();

function chooseSheets(all: SheetOutline[], file: string, { sheets, warn }: ReadTableOptions): SheetOutline[] {
  if (sheets)
    return [
      ...new Set(
        sheets.map((wanted) => {
          const sheet =
            all.find(({ name }) => name === wanted) ?? all.find(({ name }) => keyOf(name) === keyOf(wanted));
          if (!sheet) throw usageError(`${file} has no sheet "${wanted}". It has ${quoted(all)}.`);
          return sheet;
        }),
      ),
    ];
  const hidden = all.filter(({ isHidden, filled }) => isHidden && filled > 0);
  if (hidden.length > 0)
    warn?.(`Hidden in ${file}, and not read: the sheet${hidden.length > 1 ? 's' : ''} ${quoted(hidden)}.`);
  return all.filter(({ isHidden, filled }) => !isHidden && filled > 0);
}

function refuseSparse(sheets: SheetOutline[], file: string): void {
  const excess = sheets.reduce((sum, { area, filled }) => sum + area - filled * EMPTY_PER_FILLED, 0);
  const [widest] = sheets.toSorted((a, b) => b.area - a.area);
  if (widest && excess > MAX_EMPTY_CELLS)
    throw invalidTable(
      file,
      `the sheet "${widest.name}" is mostly empty, yet reaches to the cell ${widest.farthest}. Delete what lies far from the table, or copy the table to a new workbook.`,
    );
}

/** Whether one has all the columns of the other, and few besides. */
function isPartOf(a: SheetTable, b: SheetTable): boolean {
  const [fewer = [], more = []] = [a, b].map(({ columns }) => columns.map(keyOf)).sort((x, y) => x.length - y.length);
  const known = new Set(more);
  return fewer.every((key) => known.has(key)) && fewer.length >= more.length * SHARED_COLUMNS;
}

function join(parts: SheetTable[]): Omit<Table, 'format'> {
  const names = new Map<string, string>();
  for (const column of parts.flatMap(({ columns }) => columns))
    names.set(keyOf(column), names.get(keyOf(column)) ?? column);
  const blank = Object.fromEntries([...names.values()].map((column) => [column, '']));
  const renamed = (row: Table['rows'][number]) =>
    Object.entries(row).map(([column, value]) => [names.get(keyOf(column)), value]);
  return {
    columns: [...names.values()],
    rows: parts.flatMap(({ rows }) => rows.map((row) => ({ ...blank, ...Object.fromEntries(renamed(row)) }))),
    lines: parts.flatMap(({ lines }) => lines),
    sheets: parts.flatMap(({ rows, name }) => rows.map(() => name)),
  };
}

async function readGrids(bytes: Uint8Array, file: string, options: ReadTableOptions): Promise<SheetGrid[]> {
  const chosen = chooseSheets(await surveyWorkbook(bytes, file, options.maxBytes ?? LIMITS.bodyBytes), file, options);
  refuseSparse(chosen, file);
  const { default: readWorkbook } = await import('read-excel-file/node');
  // The library's types leave out `sheets`, with which it skips the others.
  const wanted = { trim: true, sheets: chosen.map(({ name }) => name) };
  const sheets = await readWorkbook(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), wanted);
  return sheets.map(({ sheet, data }) => {
    const grid = data.flatMap((cells, index) =>
      cells.some((cell) => cell !== null) ? { cells: cells.map(textOf), line: index + 1 } : [],
    );
    return { name: sheet, grid };
  });
}

/** The filled rows of a workbook's visible sheets, with no row taken for a header. */
export const parseSheets = (bytes: Uint8Array, file: string, options: ReadTableOptions): Promise<SheetGrid[]> =>
  readGrids(bytes, file, options).catch((error) => {
    if (error instanceof SitesiftError) throw error;
    throw invalidTable(file, 'it is damaged, or not an Excel workbook. Save it again as .xlsx or CSV.', error);
  });

/** Whether bytes are those of an .xlsx file. An .xls file is refused. */
export function isWorkbook(bytes: Uint8Array, file: string): boolean {
  const signature = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (signature !== 'd0cf11e0') return signature === '504b0304';
  throw invalidTable(file, 'it is an old .xls workbook, or has a password. Save it as .xlsx or CSV, without one.');
}

/** Reads the table of a workbook, which may go on over several sheets, and says which sheets it left out. */
export async function parseWorkbook(bytes: Uint8Array, file: string, options: ReadTableOptions): Promise<Table> {
  const sheets = await parseSheets(bytes, file, options);
  const tables = sheets.map(({ name, grid }): SheetTable => ({ name, ...tableIn(grid, options) }));
  const [best] = tables.toSorted((a, b) => b.known - a.known);
  if (!best) return { format: 'xlsx', columns: [], rows: [], lines: [] };
  const parts = tables.filter(
    (table) => options.sheets || table === best || (table.rows.length > 0 && isPartOf(table, best)),
  );
  const left = tables.filter((table) => !parts.includes(table) && table.rows.length > 0);
  if (left.length > 0)
    options.warn?.(`Of ${file}, ${quoted(parts)} was read, but not ${quoted(left)}, whose columns differ.`);
  if (parts.length === 1) return { format: 'xlsx', columns: best.columns, rows: best.rows, lines: best.lines };
  if (!options.sheets)
    options.warn?.(
      `These sheets of ${file} were read as one table: ${parts.map(({ name, rows }) => `"${name}" (${plural(rows.length, 'row')})`).join(', ')}.`,
    );
  return { format: 'xlsx', ...join(parts) };
}
