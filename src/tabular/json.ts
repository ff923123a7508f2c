import { isBlank, isJsonObject, type Json, type JsonObject, tryParseJson } from '../core/index.js';
import { columnsOf, invalidTable, type Table } from './table.js';

const asRow = (value: Json): JsonObject => (isJsonObject(value) ? value : { value });

/** Reads a JSON array, one JSON value, or one value a line. What is not an object stands in a column `value`. */
export function parseJsonRows(text: string, name: string): Table {
  const whole = tryParseJson(text, name);
  if (whole !== undefined) {
    const rows = Array.isArray(whole) ? whole.map(asRow) : [asRow(whole)];
    return { format: 'json', columns: columnsOf(rows), rows, lines: rows.map((_, index) => index + 1) };
  }
  const rows: JsonObject[] = [];
  const lines: number[] = [];
  text.split(/\r\n?|\n/).forEach((line, index) => {
    if (isBlank(line)) return;
    const value = tryParseJson(line.trim(), name);
    if (value === undefined) throw invalidTable(name, `line ${index + 1} is not valid JSON. Is the file complete?`);
    rows.push(asRow(value));
    lines.push(index + 1);
  });
  return { format: 'ndjson', columns: columnsOf(rows), rows, lines };
}
