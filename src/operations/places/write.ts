import { extname } from 'node:path';
import { type JsonObject, usageError } from '../../core/index.js';
import { isTextColumn, mainSheet, type Report, toGeoJson, toHtml, workbookOf } from '../../places/index.js';
import { writeAtomically } from '../../store/index.js';
import { type TableFormat, tableFormatOf, tableWriter, toXlsx, writeTable } from '../../tabular/index.js';
import type { Context } from '../operation.js';
import type { PlacesInput, PlacesItem } from './definition.js';

type Format = TableFormat | 'html' | 'geojson';

export function formatOf({ output = '-', json }: PlacesInput): Format {
  const extension = extname(output).toLowerCase();
  const named = /^\.html?$/.test(extension) ? 'html' : extension === '.geojson' ? 'geojson' : tableFormatOf(output);
  if (named || json || !extension) return named ?? (json ? 'ndjson' : 'csv');
  throw usageError(`Cannot tell a format from ${output}. End it in .csv, .xlsx, .html, .geojson, .ndjson or .json.`);
}

const itemsOf = ({ audit, places }: Report): PlacesItem[] => audit?.rows ?? places;

async function print(report: Report, format: Format, context: Context<PlacesItem>): Promise<void> {
  const { columns, rows } = mainSheet(report);
  let line = '';
  const keep = async (text: string): Promise<void> => {
    line = text;
  };
  const csv = tableWriter('csv', keep, { columns });
  for (const [index, item] of itemsOf(report).entries()) {
    if (format === 'csv') await csv.add(rows[index] ?? {});
    await context.emit(item, format === 'csv' ? line : `${JSON.stringify(item)}\n`);
  }
}

export async function writeReport(
  report: Report,
  output: string | undefined,
  format: Format,
  context: Context<PlacesItem>,
): Promise<void> {
  if (output === undefined || output === '-') return print(report, format, context);
  for (const item of itemsOf(report)) await context.observe?.(item);
  if (format === 'html') return writeAtomically(output, toHtml(report));
  if (format === 'geojson') return writeAtomically(output, toGeoJson(report));
  if (format === 'xlsx') return writeAtomically(output, await toXlsx(workbookOf(report), context.warn));
  if (format === 'json' || format === 'ndjson') return writeTable(output, itemsOf(report) as JsonObject[], { format });
  const { columns, rows } = mainSheet(report);
  return writeTable(output, rows, { format, columns, textColumns: columns.filter(isTextColumn) });
}
