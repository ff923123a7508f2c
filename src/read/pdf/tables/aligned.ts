import { cellsOf, textOf } from '../lines.js';
import { isItem } from '../markers.js';
import { type Line, middleOf, type Span, type Table } from '../model.js';
import { bordersOf } from './borders.js';
import { isChart } from './charts.js';
import { columnAt, isCrossing, isFigure, toPhrases } from './phrases.js';
import { CAPTION } from './ruled.js';
import { toTable } from './structure.js';

/** No real page holds more. */
const MAX_LINES = 150;
/** Lines without a gap that may come in a row: a cell that wraps, or a label over some rows. */
const MAX_UNPARTED = 4;

/** In ems. TeX sets its columns about one em apart, and no word is further than this from the next in a close line. */
const [TIGHT_GAP, WORD_GAP] = [0.8, 0.45];
/** A section's or a reference's number, and the end of a clause, have a wide space after them too. */
const SPACED_ANYWAY = /^[[(]?(?:[\d.]+|[A-Z][\d.]*)[\])]?$|[.:;,?!]$/;

/** A loosely set line of a paragraph has only wide gaps, where a row has narrow ones within its cells. */
function hasTightColumns({ spans, size }: Line): boolean {
  const gaps = spans.slice(1).map((span, index) => ({ after: spans[index] as Span, to: span.left }));
  const widthOf = ({ after, to }: (typeof gaps)[number]): number => (to - after.right) / size;
  const wide = gaps.filter((gap) => widthOf(gap) > TIGHT_GAP && !gap.after.isMono);
  const isClose = spans.length < 6 || gaps.some((gap) => widthOf(gap) > 0.15 && widthOf(gap) < WORD_GAP);
  return isClose && (wide.length > 2 || wide.some(({ after }) => !SPACED_ANYWAY.test(after.text)));
}

/** Has a gap wider than any between words, or figures side by side. */
function isParted(line: Line): boolean {
  if (cellsOf(line).length > 1 || hasTightColumns(line)) return true;
  return (
    line.spans.length > 2 &&
    isFigure(line.spans.at(-1)?.text ?? '') &&
    toPhrases(line.spans).filter((one) => isFigure(textOf(one))).length > 2
  );
}

/** The lines from `start` on that could be of one table. */
function candidatesAt(lines: Line[], start: number): Line[] {
  const first = lines[start] as Line;
  const run: Line[] = [];
  let unparted = 0;
  for (const line of lines.slice(start, start + MAX_LINES)) {
    const gap = line.y - (run.at(-1) ?? line).y;
    const text = textOf(line);
    const cells = cellsOf(line);
    if (line.table || gap > first.size * 3.2 || Math.abs(line.size - first.size) > 2 || CAPTION.test(text)) break;
    if (cells.length === 2 && isItem(text) && textOf(cells[0] as Line).length < 4) break;
    unparted = isParted(line) ? 0 : unparted + 1;
    if (unparted > MAX_UNPARTED || (unparted > 0 && run.length === 0)) break;
    run.push(line);
  }
  return run;
}

/** The table that starts at a line, if the gaps of those below it line up, and the number of lines that it takes. */
export function tableAt(lines: Line[], start: number): { table: Table; length: number } | undefined {
  const run = candidatesAt(lines, start);
  if (run.filter(isParted).length < 2) return undefined;
  const phrases = run.map((line) => toPhrases(line.spans));
  const borders = bordersOf(phrases.filter((_, index) => isParted(run[index] as Line)));
  const fits = (index: number): boolean => {
    const [line, own] = [run[index] as Line, phrases[index] as Line[]];
    const crossing = own.filter((one) => isCrossing(borders, one));
    // A head may lie over several columns, but a sentence lies over them from the margin.
    if (isParted(line))
      return index < 3 ? crossing.length === 0 || borders.length > 1 : crossing.length <= own.length / 2;
    return (
      crossing.length === 0 ||
      (borders.length > 2 &&
        line.right - line.left < ((borders.at(-1) ?? 0) - (borders[0] ?? 0)) * 0.9 &&
        line.spans.length < 9)
    );
  };
  const misfit = run.findIndex((_, index) => !fits(index));
  let length = misfit < 0 ? run.length : misfit;
  const wraps = (index: number): boolean => {
    const line = run[index] as Line;
    return (
      columnAt(borders, middleOf(line)) > 0 &&
      line.left > (borders[0] ?? 0) &&
      line.y - (run[index - 1]?.y ?? 0) < line.size * 1.6
    );
  };
  while (
    length > 0 &&
    !isParted(run[length - 1] as Line) &&
    !(wraps(length - 1) && (isParted(run[length - 2] ?? (run[0] as Line)) || wraps(length - 2)))
  )
    length--;
  const taken = run.slice(0, length);
  const parted = taken.filter(isParted);
  if (borders.length === 0 || parted.length < 2) return undefined;
  const table = toTable(taken.flatMap(({ spans }) => spans));
  const width = table[0]?.length ?? 0;
  const counts = table.map((row) => new Set(row.filter((cell) => cell.length > 0)).size);
  const full = counts.filter((count) => count >= Math.max(2, width / 2)).length;
  // Two loosely set lines of a paragraph can have their gaps in the same places.
  const isTable =
    table.length > 2
      ? full >= Math.max(3, table.length * 0.4)
      : width > 2 && table.length === 2 && counts.every((count) => count === width);
  return isTable && !isChart(table) ? { table, length } : undefined;
}
