import { codeOf, messageOf } from '../core/index.js';
import { unguardCell } from './cells.js';
import type { GridRow } from './grid.js';
import { invalidTable } from './table.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_CHARACTERS = 64 * 1024;

/** The delimiter that cuts the most lines into the same number of cells. */
function sniffDelimiter(text: string): string {
  const lines = text
    .slice(0, SAMPLE_CHARACTERS)
    .replace(/(?<=^|[,;\t|] ?)"(?:[^"]|"")*"/gm, 'x')
    .split(/\r\n?|\n/);
  const [best] = DELIMITERS.map((delimiter) => {
    const tally = new Map<number, number>();
    for (const line of lines) {
      const width = line.split(delimiter).length;
      if (width > 1) tally.set(width, (tally.get(width) ?? 0) + 1);
    }
    const [width = 0, count = 0] = [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
    return { delimiter, width, count };
  }).sort((a, b) => b.count - a.count || b.width - a.width);
  return best?.delimiter ?? ',';
}

export async function parseCsv(text: string, name: string): Promise<{ grid: GridRow[]; delimiter: string }> {
  const { parse } = await import('csv-parse/sync');
  // Excel's own way to name the delimiter.
  const declared = /^"?sep=(.)"?[,;\t]*\r?$/im.exec(text.slice(0, 200));
  const delimiter = (declared?.index === 0 && declared[1]) || sniffDelimiter(text);
  const grid: GridRow[] = [];
  try {
    parse(text.replace(/\r\n?/g, '\n'), {
      delimiter,
      record_delimiter: '\n',
      from_line: declared?.index === 0 ? 2 : 1,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record(cells: string[], { lines }) {
        grid.push({ cells: cells.map((cell) => unguardCell(cell.trim()).trim()), line: lines });
        return null;
      },
    });
  } catch (error) {
    const line = (grid.at(-1)?.line ?? 0) + 1;
    const isOpenQuote = codeOf(error) === 'CSV_QUOTE_NOT_CLOSED';
    const reason = isOpenQuote ? `a quotation mark on line ${line} is never closed. Close it.` : messageOf(error);
    throw invalidTable(name, reason, error);
  }
  return { grid, delimiter };
}

/** Semicolons and tabs are quoted too: a spreadsheet that splits on them must not find a formula behind one. */
export const csvLine = (cells: string[], delimiter: string): string =>
  cells.map((cell) => (/[",;|\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(delimiter);
