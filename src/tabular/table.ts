import { extname } from 'node:path';
import { type JsonObject, SitesiftError } from '../core/index.js';

export type TableFormat = 'csv' | 'tsv' | 'xlsx' | 'ndjson' | 'json';

export interface Table {
  format: TableFormat;
  columns: string[];
  /** From CSV and xlsx, every value is trimmed text, and an empty cell is ''. JSON keeps its types. */
  rows: JsonObject[];
  /** Where each row stands in the file, counting from 1. */
  lines: number[];
  /** Each row's sheet, when several were read. */
  sheets?: string[];
}

export interface ReadTableOptions {
  maxBytes?: number;
  encoding?: string;
  /** Whether a cell is a header that the caller knows. It finds the header below a title, and the right sheet. */
  isKnownHeader?: (cell: string) => boolean;
  /** The sheets to read, hidden or not. By default, the best visible one and those with the same columns. */
  sheets?: string[];
  /** Hears what was left out or is in doubt. */
  warn?: (message: string) => void;
}

const FORMATS = new Map<string, TableFormat>([
  ['.csv', 'csv'],
  ['.tsv', 'tsv'],
  ['.xlsx', 'xlsx'],
  ['.ndjson', 'ndjson'],
  ['.jsonl', 'ndjson'],
  ['.json', 'json'],
]);

export const tableFormatOf = (path: string): TableFormat | undefined => FORMATS.get(extname(path).toLowerCase());

export const columnsOf = (rows: JsonObject[]): string[] => [...new Set(rows.flatMap(Object.keys))];

export const invalidTable = (name: string, reason: string, cause?: unknown): SitesiftError =>
  new SitesiftError('INVALID_TABLE', `Cannot read ${name}: ${reason}`, { cause });
