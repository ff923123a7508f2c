import { splitWhere, textOf } from '../lines.js';
import { isBold } from '../markers.js';
import { type Line, median, rightOf } from '../model.js';
import { isFigure } from './phrases.js';

/** One line of a table: the text that starts in each column. */
export interface TableLine {
  cells: (Line | undefined)[];
  y: number;
  size: number;
}

/** What is known of a table while its lines are joined into rows. */
export interface Setting {
  /** Rules part most of its rows, so that what lies between two is one row unless it plainly is more. */
  isRuled: boolean;
  /** The widest text of each column. */
  widths: number[];
  /** The columns whose cells all start in lower case, where that is no sign of a wrapped line. */
  lowerCase: boolean[];
  /** Lines nearer than this many ems are one row, in a table that sets its rows further apart. */
  wrapDistance?: number;
}

const GOES_ON = /(?:[,&/‐-]|\b(?:and|or|of|for|the|to|in|with|by|a|on|per|from|at|as))$/;
const CANNOT_START = /^(?:\p{Ll}|[(&])/u;

const filled = ({ cells }: TableLine): number[] => cells.flatMap((cell, column) => (cell ? column : []));
const lastIn = (row: TableLine[], column: number): Line | undefined =>
  row.findLast(({ cells }) => cells[column])?.cells[column];
const holdsFigure = (cell: Line | undefined): boolean => cell !== undefined && isFigure(textOf(cell));
export const hasFigures = ({ cells }: TableLine): boolean => cells.slice(1).some(holdsFigure);

export function settingOf(bands: TableLine[][]): Setting {
  const lines = bands.flat();
  const widths = (lines[0]?.cells ?? []).map((_, column) =>
    rightOf(lines.flatMap(({ cells }) => (cells[column] ? { right: cells[column].right - cells[column].left } : []))),
  );
  const longest = Math.max(...bands.map((band) => band.filter(({ cells }) => cells[0]).length));
  const distances = bands
    .flatMap((band) => band.slice(1).map((line, index) => (line.y - (band[index]?.y ?? 0)) / line.size))
    .filter((distance) => distance > 0.85);
  const near = median(distances.filter((distance) => distance < Math.min(...distances) * 1.12)) ?? 0;
  const far = distances.filter((distance) => distance > near * 1.22);
  return {
    isRuled:
      bands.length > 3 ||
      (bands.length > 1 && lines.length > 0 && longest <= 1) ||
      (bands.length === 3 && longest <= 3),
    widths,
    lowerCase: widths.map((_, column) => {
      const texts = lines.flatMap(({ cells }) => (cells[column] ? textOf(cells[column]) : []));
      return (
        /^\p{Ll}/u.test(texts[0] ?? '') && texts.filter((text) => CANNOT_START.test(text)).length > texts.length * 0.6
      );
    }),
    wrapDistance: near < 1.45 && far.length >= Math.max(2, distances.length * 0.15) ? near * 1.2 : undefined,
  };
}

/** Whether the text of a cell reads on from the line above it. */
function readsOn(cell: Line, above: Line, column: number, { widths, lowerCase }: Setting): boolean {
  const [text, before] = [textOf(cell), textOf(above)];
  if (GOES_ON.test(before) && !isFigure(before)) return true;
  if (isFigure(text) || isFigure(before) || lowerCase[column]) return false;
  const word = cell.spans[0] ?? cell;
  const wasFull = above.right - above.left + word.right - word.left > (widths[column] ?? 0) - cell.size;
  return CANNOT_START.test(text) && (wasFull || !CANNOT_START.test(before));
}

function opensRow(line: TableLine, next: TableLine | undefined, row: TableLine[], setting: Setting): boolean {
  const { isRuled, widths, wrapDistance } = setting;
  const columns = filled(line);
  const shared = columns.filter((column) => lastIn(row, column));
  const distance = (line.y - (row.at(-1)?.y ?? 0)) / line.size;
  const clashes = shared.filter((column) => holdsFigure(line.cells[column]) && holdsFigure(lastIn(row, column)));
  const isLabelled = shared.includes(0);
  // A deviation in brackets under its mean is in the same cell, if rules part the rows.
  if (isRuled && line.cells.every((cell) => !cell || /^[([]/.test(textOf(cell)))) return false;
  if (
    clashes.length > 0 &&
    (!isRuled || (isLabelled && clashes.length * 2 >= columns.length - 1) || clashes.length > 2)
  )
    return true;
  if (clashes.includes(0) && shared.length === widths.length) return true;
  const [label, above] = [line.cells[0], lastIn(row, 0)];
  // A bold label alone on its line names the rows below it.
  if (
    label &&
    above &&
    isBold(above) &&
    !isBold(label) &&
    row.every((one) => filled(one).join() === '0') &&
    columns.length > 1
  )
    return true;
  if (isRuled) return false;
  // A cell of one line stands halfway down one of two.
  if (distance < 0.85 && shared.every((column) => !row.at(-1)?.cells[column])) return false;
  if (distance > (wrapDistance ?? 1.75)) return true;
  const going = shared.filter((column) =>
    readsOn(line.cells[column] as Line, lastIn(row, column) as Line, column, setting),
  );
  if (isLabelled) {
    const isOnlyLabel = columns.length === 1 || row.every((one) => filled(one).join() === '0');
    if (going.includes(0)) return !isOnlyLabel && going.length < shared.length / 2;
    const opensNext =
      columns.length === 1 && label && next?.cells[0] && hasFigures(next) && readsOn(next.cells[0], label, 0, setting);
    return (
      wrapDistance === undefined ||
      Boolean(opensNext) ||
      hasFigures(line) ||
      (!isOnlyLabel && going.length === 0 && columns.length === widths.length)
    );
  }
  if (shared.length === 0) return columns.includes(0) && !row.every((one) => !one.cells[0] && distance < 1.1);
  return (
    wrapDistance === undefined &&
    going.length === 0 &&
    (hasFigures(line) || shared.length >= Math.max(2, widths.length - 1))
  );
}

/** Joins the lines between two rules into rows. */
export function toTableRows(band: TableLine[], setting: Setting): TableLine[][] {
  let index = 0;
  return splitWhere(band, (line, _before, row) => opensRow(line, band[++index + 1], row, setting));
}
