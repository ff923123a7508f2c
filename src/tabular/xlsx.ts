import type { CellObject } from 'write-excel-file/node';
import { formatBytes, type Json, type JsonObject, SitesiftError } from '../core/index.js';
import { cellText } from './cells.js';
import type { GridRow } from './grid.js';
import { invalidTable } from './table.js';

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
/** A workbook's XML is about this many times the size of the same table in CSV. */
const XML_OVERHEAD = 8;
const ZIP_ENTRY = Buffer.from('PK\x01\x02', 'latin1');

function unpackedSize(zip: Buffer): number {
  const end = zip.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  if (end < 0 || end + 20 > zip.length) return 0;
  let size = 0;
  let at = zip.indexOf(ZIP_ENTRY, zip.readUInt32LE(end + 16));
  for (; at >= 0 && at + 28 <= zip.length; at = zip.indexOf(ZIP_ENTRY, at + 46)) size += zip.readUInt32LE(at + 24);
  return size;
}

const textOf = (value: unknown): string =>
  value instanceof Date ? value.toISOString().replace(/T00:00:00\.000Z$/, '') : String(value ?? '').trim();

export async function parseXlsx(bytes: Uint8Array, name: string, maxBytes: number): Promise<GridRow[][]> {
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (unpackedSize(zip) > maxBytes * XML_OVERHEAD) {
    const limit = formatBytes(maxBytes * XML_OVERHEAD);
    throw new SitesiftError('BODY_TOO_LARGE', `${name} unpacks to more than ${limit}. Raise --max-bytes to read it.`);
  }
  const { default: readWorkbook } = await import('read-excel-file/node');
  try {
    const sheets = await readWorkbook(zip);
    return sheets.map(({ data }) => data.map((cells, index) => ({ cells: cells.map(textOf), line: index + 1 })));
  } catch (error) {
    throw invalidTable(name, 'it is damaged, or not an Excel workbook. Save it again as .xlsx or CSV.', error);
  }
}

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
