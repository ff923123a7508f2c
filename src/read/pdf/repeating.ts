import { cellsOf, joinRow, textOf, toRows } from './lines.js';
import { PAGE_NUMBER } from './margins.js';
import { commonest, type Line } from './model.js';

const EDGE_ROWS = 2;
const NUMBER = /\d+|\b[ivxlc]+\b/gi;

/** A row at the top or the foot of a page. */
interface Edge {
  page: number;
  pieces: Line[];
  text: string;
  /** Its height on the page. */
  place: number;
  /** Its place and its words, less any numbers. */
  pattern: string;
  /** How far each number at its ends is from the page's own. */
  offsets: number[];
}

/** The outermost rows, if a gap sets them apart from the rest. `rows` starts at the edge. */
function edgesOf(rows: Line[][], most: number, page: number, bodySize: number): Edge[] {
  const lines = rows.slice(0, EDGE_ROWS + 1).map(joinRow);
  const isSetApart = (line: Line, index: number): boolean =>
    index < Math.min(most, EDGE_ROWS) &&
    Math.abs((lines[index + 1]?.y ?? Infinity) - line.y) > Math.min(bodySize * 1.6, line.size * 2.1);
  return lines.slice(0, lines.findLastIndex(isSetApart) + 1).flatMap((line, index) => {
    if (line.size > bodySize * 1.25 || (line.table?.length ?? 0) > 2) return [];
    const text = textOf(line);
    const place = Math.round(line.y / 3);
    const ends = cellsOf(line).flatMap((cell) => textOf(cell).match(/^\d+\b|\b\d+$/g) ?? []);
    const offsets = ends.map((number) => Number(number) - page);
    return { page, pieces: rows[index] ?? [], text, place, pattern: `${place} ${text.replace(NUMBER, '#')}`, offsets };
  });
}

function countBy<T>(items: T[], keyOf: (item: T) => unknown): (item: T) => number {
  const counts = new Map<unknown, number>();
  for (const item of items) counts.set(keyOf(item), (counts.get(keyOf(item)) ?? 0) + 1);
  return (item) => counts.get(keyOf(item)) ?? 0;
}

/** Finds running headers, footers and page numbers among the pieces of each page. */
export function findRepeating(pages: Line[][], bodySize: number): Set<Line> {
  const [outermost, edges] = [new Set<Edge>(), [] as Edge[]];
  for (const [page, pieces] of pages.entries()) {
    const rows = toRows(pieces);
    // On a page with next to nothing, the same row would be both header and footer.
    const half = Math.ceil(rows.length / 2);
    for (const side of [rows, rows.toReversed()]) {
      const found = edgesOf(side, side === rows ? half : rows.length - half, page, bodySize);
      if (found[0]) outermost.add(found[0]);
      edges.push(...found);
    }
  }
  const offset = commonest(
    edges.flatMap(({ offsets }) => offsets),
    (one) => one,
  );
  const numbered = edges.filter(({ offsets }) => offsets.includes(offset ?? Number.NaN));
  const least = pages.length > 4 ? 3 : 2;
  const [alike, numberedThere] = [countBy(edges, ({ pattern }) => pattern), countBy(numbered, ({ place }) => place)];
  const isNumbered = new Set(numbered.filter((edge) => numberedThere(edge) >= least));
  const repeating = new Set(edges.filter((edge) => isNumbered.has(edge) || alike(edge) >= least));
  // A line of the text may come back by chance, but not at a height where most pages do the same.
  const repeatsThere = countBy([...repeating], ({ place }) => place);
  const there = countBy(edges, ({ place }) => place);
  const isFurniture = (edge: Edge): boolean =>
    (outermost.has(edge) && PAGE_NUMBER.test(edge.text) && pages.length > 1) ||
    isNumbered.has(edge) ||
    (repeatsThere(edge) >= Math.max(pages.length * 0.3, there(edge) * 0.6) &&
      (repeating.has(edge) || (pages.length > 4 && edge.page > 0)));
  const found = edges.filter(isFurniture);
  const piecesOf = (some: Edge[]): Set<Line> => new Set(some.flatMap(({ pieces }) => pieces));
  const furniture = piecesOf(found);
  // Where that would leave most pages empty, as with slides or tickets, those lines are their text.
  const emptied = pages.filter((pieces) => pieces.length > 0 && pieces.every((piece) => furniture.has(piece)));
  if (emptied.length < pages.length / 2) return furniture;
  return piecesOf(found.filter(({ text }) => PAGE_NUMBER.test(text)));
}
