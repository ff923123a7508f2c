import type { CellObject } from 'write-excel-file/node';
import { type Json, type JsonObject, SitesiftError } from '../core/index.js';
import { cellText } from './cells.js';

export interface Sheet {
  name: string;
  columns: string[];
  rows: JsonObject[];
  /** A cell's background, such as `#ffe0e0`. */
  fill?: (row: JsonObject, column: string) => string | undefined;
}

/** Excel's own limits. */
const MAX_ROWS = 1_048_576;
const MAX_CELL_CHARACTERS = 32_767;

function toCell(value: Json | undefined, onCut: () => void): CellObject {
  if (typeof value === 'number' && Number.isFinite(value)) return { type: Number, value };
  if (typeof value === 'boolean') return { type: Boolean, value };
  const text = cellText(value);
  if (text.length > MAX_CELL_CHARACTERS) onCut();
  // The text format keeps a leading zero or plus even after someone edits the cell.
  return { type: String, format: '@', value: text.slice(0, MAX_CELL_CHARACTERS) || undefined };
}

function widthOf(column: string, rows: JsonObject[]): number {
  const lengths = rows.slice(0, 200).map((row) => cellText(row[column]).length);
  return Math.min(50, Math.max(column.length, ...lengths) + 2);
}

/** Writes a workbook in which text stays text, with each sheet's header in bold and held in view. */
export async function toXlsx(sheets: Sheet[], warn?: (message: string) => void): Promise<Uint8Array> {
  if (sheets.some(({ rows }) => rows.length >= MAX_ROWS)) {
    throw new SitesiftError('WRITE_FAILED', `An Excel sheet holds ${MAX_ROWS} rows at most. Write CSV instead.`);
  }
  const { default: writeWorkbook } = await import('write-excel-file/node');
  let cut = 0;
  const workbook = sheets.map(({ name, columns, rows, fill }) => ({
    sheet: name,
    stickyRowsCount: 1,
    columns: columns.map((column) => ({ width: widthOf(column, rows) })),
    data: [
      columns.map((value): CellObject => ({ type: String, value, fontWeight: 'bold' })),
      ...rows.map((row) =>
        columns.map((column) => ({ ...toCell(row[column], () => cut++), backgroundColor: fill?.(row, column) })),
      ),
    ],
  }));
  if (cut > 0) warn?.(`Cells cut to Excel's ${MAX_CELL_CHARACTERS} characters: ${cut}. CSV and JSON keep them whole.`);
  return writeWorkbook(workbook).toBuffer();
}
