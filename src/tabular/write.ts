import { type JsonObject, usageError, withoutControls } from '../core/index.js';
import { AtomicFile } from '../store/index.js';
import { cellText, guardCell } from './cells.js';
import { csvLine } from './csv.js';
import { columnsOf, type TableFormat, tableFormatOf } from './table.js';
import { toXlsx } from './xlsx.js';

export interface TableOptions {
  /** The columns of CSV and xlsx. Given these, CSV streams; without them, rows wait until all keys are known. */
  columns?: string[];
  /** Columns of phones, postal codes and the like, which Excel must not take for numbers in a CSV file. */
  textColumns?: string[];
  warn?: (message: string) => void;
}

export interface TableWriter {
  add(row: JsonObject): Promise<void>;
  /**
   * Ends the table. With `keep` false nothing more is written, and an existing file stays as it was. It also stays
   * when the table is sent to another `path`.
   */
  close(keep?: boolean, path?: string): Promise<void>;
}

type Write = (text: string) => Promise<void>;

/** Rows are gathered up to this size, since a write for each would take longer than making them. */
const WRITE_CHARACTERS = 64 * 1024;

function jsonWriter(isArray: boolean, write: Write): TableWriter {
  let count = 0;
  return {
    add: (row) => write(isArray ? `${count++ ? ',' : '['}\n${JSON.stringify(row)}` : `${JSON.stringify(row)}\n`),
    async close(keep = true) {
      if (keep && isArray) await write(count ? '\n]\n' : '[]\n');
    },
  };
}

function bufferedWriter(finish: (rows: JsonObject[]) => Promise<void>): TableWriter {
  const rows: JsonObject[] = [];
  return { add: async (row) => void rows.push(row), close: async (keep = true) => (keep ? finish(rows) : undefined) };
}

function csvWriter(delimiter: string, forExcel: boolean, write: Write, options: TableOptions): TableWriter {
  const { columns } = options;
  if (!columns) {
    return bufferedWriter(async (rows) => {
      const writer = csvWriter(delimiter, forExcel, write, { ...options, columns: columnsOf(rows) });
      for (const row of rows) await writer.add(row);
      await writer.close();
    });
  }
  const keepsDigits = columns.map((column) => forExcel && options.textColumns?.includes(column) === true);
  const line = (cells: string[]): string => {
    const guarded = cells.map((cell, index) => guardCell(withoutControls(cell), keepsDigits[index] === true));
    return csvLine(guarded, delimiter) + (forExcel ? '\r\n' : '\n');
  };
  // Without a byte-order mark, Excel reads UTF-8 as the system's own encoding.
  let header = columns.length > 0 ? (forExcel ? '\ufeff' : '') + line(columns) : '';
  function put(text: string): Promise<void> {
    const data = header + text;
    header = '';
    return write(data);
  }
  return {
    add: (row) => put(line(columns.map((column) => (Object.hasOwn(row, column) ? cellText(row[column]) : '')))),
    close: async (keep = true) => (keep && header ? put('') : undefined),
  };
}

function textWriter(format: TableFormat, forExcel: boolean, write: Write, options: TableOptions): TableWriter {
  if (format === 'json' || format === 'ndjson') return jsonWriter(format === 'json', write);
  return csvWriter(format === 'tsv' ? '\t' : ',', forExcel, write, options);
}

/** Writes rows as text for a terminal or a pipe. With `columns`, each `add` makes exactly one call of `write`. */
export const tableWriter = (
  format: Exclude<TableFormat, 'xlsx'>,
  write: Write,
  options: TableOptions = {},
): TableWriter => textWriter(format, false, write, options);

/** Opens a file in the format of its extension. It takes its place at `close`. */
export async function openTable(
  path: string,
  options: TableOptions & { format?: TableFormat } = {},
): Promise<TableWriter> {
  const format = options.format ?? tableFormatOf(path);
  if (!format) throw usageError(`Cannot tell a format from ${path}. End it in .csv, .tsv, .xlsx, .ndjson or .json.`);
  const file = await AtomicFile.create(path);
  let pending = '';
  async function gather(text: string): Promise<void> {
    pending += text;
    if (pending.length < WRITE_CHARACTERS) return;
    const chunk = pending;
    pending = '';
    await file.write(chunk);
  }
  const writeWorkbook = async (rows: JsonObject[]): Promise<void> =>
    file.write(await toXlsx([{ name: 'Data', columns: options.columns ?? columnsOf(rows), rows }], options.warn));
  const writer = format === 'xlsx' ? bufferedWriter(writeWorkbook) : textWriter(format, true, gather, options);
  return {
    add: writer.add,
    async close(keep = true, otherPath) {
      try {
        await writer.close(keep);
        if (!keep) return;
        await file.write(pending);
        await file.commit(otherPath);
      } finally {
        await file.discard();
      }
    },
  };
}

export async function writeTable(
  path: string,
  rows: Iterable<JsonObject>,
  options?: Parameters<typeof openTable>[1],
): Promise<void> {
  const writer = await openTable(path, options);
  for (const row of rows) await writer.add(row);
  await writer.close();
}
