import { LIMITS } from '../core/index.js';
import { decodeText } from '../net/index.js';
import { readBytes } from '../store/index.js';
import { parseCsv } from './csv.js';
import { tableIn } from './grid.js';
import { parseJsonRows } from './json.js';
import { invalidTable, type ReadTableOptions, type Table } from './table.js';
import { parseXlsx } from './xlsx.js';

const STARTS_JSON = /^\s*(\{\s*["}]|\[\s*[[\]{"\d-])/;

/** Windows tools also write UTF-16 without its mark. */
function charsetOf([first, second, third, fourth]: Uint8Array): string {
  if (first && second === 0 && third && fourth === 0) return 'charset=utf-16le';
  return first === 0 && second && third === 0 && fourth ? 'charset=utf-16be' : '';
}

/** Reads a table by its content, whatever it is called. `name` is for messages. */
export async function parseTable(bytes: Uint8Array, name: string, options: ReadTableOptions = {}): Promise<Table> {
  const signature = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (signature === '504b0304') {
    return { format: 'xlsx', ...tableIn(await parseXlsx(bytes, name, options.maxBytes ?? LIMITS.bodyBytes), options) };
  }
  if (signature === 'd0cf11e0') {
    throw invalidTable(name, 'it is an old .xls workbook, or has a password. Save it as .xlsx or CSV, without one.');
  }
  // DOS programs end a file with Ctrl-Z.
  const text = (await decodeText(bytes, { contentType: charsetOf(bytes) })).replaceAll('\x1a', '');
  if (STARTS_JSON.test(text)) return parseJsonRows(text, name);
  if (text.includes('\0') || /^\s*(%PDF-|<[!?a-z])/i.test(text)) {
    throw invalidTable(name, 'it is not a table. Give a CSV, xlsx or JSON file.');
  }
  const { grid, delimiter } = await parseCsv(text, name);
  return { format: delimiter === '\t' ? 'tsv' : 'csv', ...tableIn([grid], options) };
}

/** Reads a CSV, xlsx, NDJSON or JSON file as people save it. */
export const readTable = async (path: string, options: ReadTableOptions = {}): Promise<Table> =>
  parseTable(await readBytes(path, options.maxBytes), path, options);
