import { childElements, type DomNode, type ElementNode } from '../../dom/index.js';

/** A place in the grid. A cell that spans fills several; it starts in only one. */
export interface Slot {
  cell: ElementNode;
  isStart: boolean;
}
export type Grid = (Slot | undefined)[][];

const MAX_COLSPAN = 1000; // As in browsers.

const PART_ROWS = 1000;

const isCell = ({ name }: ElementNode): boolean => name === 'td' || name === 'th';
export const cellsOf = (row: ElementNode): ElementNode[] => childElements(row).filter(isCell);

/** A table's own rows in the order they are shown: head, bodies, foot. */
export function rowsOf(table: ElementNode): ElementNode[] {
  const order = ({ name }: ElementNode): number => (name === 'thead' ? 0 : name === 'tfoot' ? 2 : 1);
  return childElements(table)
    .sort((a, b) => order(a) - order(b))
    .flatMap((child) => (child.name === 'tr' ? [child] : childElements(child).filter((row) => row.name === 'tr')));
}

function span(text: string | undefined, most: number, zeroMeans: number): number {
  const number = Number.parseInt(text ?? '', 10);
  return number === 0 ? zeroMeans : number > 0 ? Math.min(number, most) : 1;
}

/** Places the cells, or gives up once their spans cover more than `budget` places. */
function place(rows: ElementNode[], budget: number): Grid | undefined {
  const grid: Grid = rows.map(() => []);
  let covered = 0;
  for (const [y, row] of rows.entries()) {
    let x = 0;
    for (const cell of cellsOf(row)) {
      while (grid[y]?.[x]) x++;
      const width = span(cell.attributes.colspan, MAX_COLSPAN, 1);
      const height = span(cell.attributes.rowspan, rows.length, rows.length);
      // A span ends with its row group.
      for (let down = 0; down < height && rows[y + down]?.parent === row.parent; down++) {
        const line = grid[y + down] ?? [];
        covered += Math.max(width, x + width - line.length);
        if (covered > budget) return undefined;
        for (let across = 0; across < width; across++) line[x + across] ??= { cell, isStart: down + across === 0 };
      }
      x += width;
    }
  }
  return grid;
}

/** Lays a table out as a browser does, less the columns in which no cell starts. */
export function toGrid(rows: ElementNode[]): Grid {
  const cells = rows.map(cellsOf);
  const cellCount = cells.reduce((sum, row) => sum + row.length, 0);
  const grid = place(rows, 20 * cellCount + 5000);
  // Spans that would blow the table up are ignored; the text still comes through.
  if (!grid) return cells.map((row) => row.map((cell) => ({ cell, isStart: true })));
  const used = new Set<number>();
  for (const row of grid) row.forEach((slot, x) => void (slot?.isStart && used.add(x)));
  return grid.map((row) => Array.from(row).filter((_slot, x) => used.has(x)));
}

const spans = (node: DomNode): boolean =>
  node.kind === 'element' && (node.attributes.colspan ?? node.attributes.rowspan) !== undefined;

/** The grid of a table. A long one without spans comes in parts, so that only one is in memory. */
export function* gridsOf(rows: ElementNode[]): Generator<Grid> {
  const size = rows.length > PART_ROWS && !rows.some((row) => row.children.some(spans)) ? PART_ROWS : rows.length;
  for (let at = 0; at < rows.length; at += size) {
    const part = rows.slice(at, at + size);
    yield size === rows.length
      ? toGrid(part)
      : part.map((row) => cellsOf(row).map((cell) => ({ cell, isStart: true })));
  }
}
