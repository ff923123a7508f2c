import { withoutControls } from '../core/index.js';
import { parseCsv } from '../tabular/index.js';
import { toPlainTable } from './files/plain-table.js';
import type { Reading } from './sites/reading.js';
import { escapeText } from './sites/write.js';

/** A CSV file as a table. Lines of one cell above it, such as a title, stay above it. */
export async function readCsv(text: string, name: string): Promise<Reading> {
  const rows = (await parseCsv(text, name)).grid.map(({ cells }) => cells).filter((cells) => cells.some(Boolean));
  const start = rows.findIndex((cells) => cells.filter(Boolean).length > 1);
  const above = rows.splice(0, Math.max(0, start)).map((cells) => `${escapeText(withoutControls(cells.join('')))}\n\n`);
  return { markdown: above.join('') + toPlainTable(rows), hasOwnTitle: true };
}
