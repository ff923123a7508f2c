import { isBlank } from '../../core/index.js';
import { childElements, type ElementNode, find, isHeading, textContent } from '../../dom/index.js';
import { isBlock } from '../constructs.js';
import type { Handler, Writer } from '../writer.js';
import { rule } from './breaks.js';
import { cellsOf, type Grid, gridsOf, rowsOf, type Slot } from './table-grid.js';

// A short value is repeated in each place that it spans, so that every row reads alone. A long one stands once.
const MAX_REPEATED_LENGTH = 40;
const MAX_DATA_CELL_LENGTH = 1500;
/** So many rows show what kind of table it is. */
const TELLING_ROWS = 2000;
const ALIGNMENTS: Record<string, string | undefined> = { center: ':---:', right: '---:' };

function isHeaderRow(row: ElementNode): boolean {
  const isBold = (cell: ElementNode): boolean => {
    const bold = find(cell, ({ name }) => name === 'b' || name === 'strong');
    return bold !== undefined && textContent(bold).trim() === textContent(cell).trim();
  };
  const isHeader = (cell: ElementNode): boolean => cell.name === 'th' || isBold(cell) || isBlank(textContent(cell));
  return row.parent?.name === 'thead' || cellsOf(row).every(isHeader);
}

/** Whether a table only arranges the page, so that its cells are better read as plain blocks. */
export function isLayoutTable(table: ElementNode): boolean {
  if (/^(presentation|none)$/.test(table.attributes.role ?? '')) return true;
  const rows = rowsOf(table).slice(0, TELLING_ROWS).map(cellsOf);
  const cells = rows.flat();
  const hasHeaders = cells.some((cell) => cell.name === 'th');
  const isFilled = (cell: ElementNode): boolean =>
    cell.children.some((child) => child.kind === 'element' || !isBlank(child.text));
  if (!rows.some((row) => (hasHeaders ? row : row.filter(isFilled)).length > 1)) return true;
  if (hasHeaders && rows.length > 1 && rows[0]?.every((cell) => cell.name === 'th' || !isFilled(cell))) return false;
  if (find(table, ({ name }) => name === 'table')) return true;
  if (hasHeaders) return false;
  const holdsPage = find(
    table,
    (element) => isHeading(element) || element.name === 'pre' || element.name === 'blockquote',
  );
  const longest = rows.length > 1 ? MAX_DATA_CELL_LENGTH : MAX_DATA_CELL_LENGTH / 10;
  return holdsPage !== undefined || cells.some((cell) => textContent(cell).trim().length > longest);
}

function delimiter(slot: Slot | undefined): string {
  const { align, style } = slot?.cell.attributes ?? {};
  return ALIGNMENTS[(/text-align\s*:\s*(\w+)/i.exec(style ?? '')?.[1] ?? align ?? '').toLowerCase()] ?? '---';
}

function writeCells(grid: Grid, writer: Writer): string[][] {
  const written = new Map<ElementNode, { text: string; repeats: boolean }>();
  return grid.map((row) => {
    const isBanner = row.every((slot) => slot?.cell === row[0]?.cell);
    return row.map((slot) => {
      if (!slot) return '';
      const { cell, isStart } = slot;
      if (!isStart) return written.get(cell)?.repeats && !isBanner ? (written.get(cell)?.text ?? '') : '';
      if (cell.parent && slot === row[0]) writer.noteAnchor(cell.parent);
      const text = writer.captureLine('cell', () => writer.write(cell)).replaceAll('|', '\\|');
      written.set(cell, { text, repeats: text.length <= MAX_REPEATED_LENGTH });
      return text;
    });
  });
}

const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;

/** One headed column whose cells each hold several paragraphs, such as a function with its description and examples. */
const isColumnOfEntries = (rows: ElementNode[]): boolean =>
  rows.length > 2 &&
  rows[0]?.parent?.name === 'thead' &&
  rows.every((row) => cellsOf(row).length === 1) &&
  rows.some((row) => childElements(cellsOf(row)[0] ?? row).filter(isBlock).length > 1);

export const table: Handler = (element, writer) => {
  const rows = rowsOf(element);
  if (writer.isFlat || (isLayoutTable(element) && !isColumnOfEntries(rows))) return writer.writeBlock(element);
  for (const child of childElements(element)) if (child.name === 'caption') writer.write(child);
  if (isColumnOfEntries(rows)) {
    // Without a rule between them, nothing would show where an entry ends.
    for (const row of rows) {
      if (row !== rows[0]) rule(row, writer);
      writer.writeBlock(row);
    }
    return;
  }

  let [width, first] = [0, undefined as Grid[number] | undefined];
  let header: string[] = [];
  const lines: string[] = [];
  for (const grid of gridsOf(rows)) {
    const body = writeCells(grid, writer);
    for (const row of body) width = Math.max(width, row.length);
    // GFM demands a header, so a table without one gets an empty one.
    if (!first && rows[0] && isHeaderRow(rows[0])) header = body.shift() ?? [];
    first ??= grid[0] ?? [];
    lines.push(body.flatMap((row) => (row.some(Boolean) ? `\n${line(row)}` : [])).join(''));
  }
  if (!lines.some(Boolean) && !header.some(Boolean)) return;
  const columns = Array.from({ length: width }, (_, x) => x);
  const head = [columns.map((x) => header[x] ?? ''), columns.map((x) => delimiter(first?.[x]))];
  writer.addBlock({ kind: 'other', text: head.map(line).join('\n') + lines.join('') });
};
