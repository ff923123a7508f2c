import { usageError } from '../core/index.js';
import { decodeText } from '../net/index.js';
import { readBytes } from '../store/index.js';
import { parseCsv } from './csv.js';
import { tableIn } from './grid.js';
import { parseJsonRows } from './json.js';
import { invalidTable, type ReadTableOptions, type Table } from './table.js';
import { isWorkbook, parseWorkbook } from './workbook.js';

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it looks for
const BINARY = /[\x01-\x08]/;
const STARTS_JSON = /^\s*(\{\s*["}]|\[\s*[[\]{"\d-])/;

/** Reads a table by its content, whatever it is called. `name` is for messages. */
export async function parseTable(bytes: Uint8Array, name: string, options: ReadTableOptions = {}): Promise<Table> {
  if (isWorkbook(bytes, name)) return parseWorkbook(bytes, name, options);
  if (options.sheets) throw usageError(`${name} is not an Excel workbook, so it has no sheets to choose from.`);
  const decoded = decodeText(bytes, { encoding: options.encoding });
  // DOS programs end a file with Ctrl-Z, fixed-width exports pad with NUL, and a chat wraps a table in a fence.
  const text = decoded
    .replaceAll('\x1a', '')
    .replaceAll('\0', '')
    .replace(/^```\w*(?=\r?$)/gm, '');
  if (STARTS_JSON.test(text)) return parseJsonRows(text, name);
  if (decoded.slice(0, 16).includes('\0') || BINARY.test(text) || /^\s*(%PDF-|<[!?a-z])/i.test(text)) {
    throw invalidTable(name, 'it is not a table. Give a CSV, xlsx or JSON file.');
  }
  const { grid, delimiter } = await parseCsv(text, name);
  const { columns, rows, lines } = tableIn(grid, options, name);
  return { format: delimiter === '\t' ? 'tsv' : 'csv', columns, rows, lines };
}

/** Reads a CSV, xlsx, NDJSON or JSON file as people save it. */
export const readTable = async (path: string, options: ReadTableOptions = {}): Promise<Table> =>
  parseTable(await readBytes(path, options.maxBytes), path, options);
