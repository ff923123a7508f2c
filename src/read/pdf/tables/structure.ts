import { splitWhere, textOf, toLine } from '../lines.js';
import {
  type Cell,
  type Line,
  leftOf,
  middleOf,
  type Rule,
  type Rules,
  rightOf,
  type Span,
  type Table,
} from '../model.js';
import { bordersOf } from './borders.js';
import { columnAt, isFigure, isRuledBetween, levelOf, phrasesByLine, reachOf } from './phrases.js';
import { hasFigures, settingOf, type TableLine, toTableRows } from './rows.js';

const MAX_HEAD_LINES = 7;

/** The words of a table, with the columns that they stand in. */
class Layout {
  readonly borders: number[];
  /** The middle of each column. */
  readonly middles: number[];
  /** The lines between each two level rules. */
  readonly bands: TableLine[][];

  constructor(
    spans: Span[],
    readonly rules: Rules,
  ) {
    const levels = [...new Set(rules.across.map(({ at }) => at))].sort((a, b) => a - b);
    const bandOf = (span: Span): number => columnAt(levels, levelOf(span));
    const sorted = spans.map((span) => ({ span, band: bandOf(span) })).sort((a, b) => a.band - b.band);
    const bands = splitWhere(sorted, (one, before) => one.band !== before.band).map((band) =>
      phrasesByLine(
        band.map(({ span }) => span),
        rules.down,
      ),
    );
    this.borders = bordersOf(bands.flat(), rules.down);
    const edges = [leftOf(spans), ...this.borders, rightOf(spans)];
    const inside = bands.flat(2).filter((phrase) => new Set(reachOf(this.borders, phrase)).size === 1);
    this.middles = edges.slice(1).map((right, column) => {
      const own = inside.filter((phrase) => columnAt(this.borders, middleOf(phrase)) === column);
      return own.length > 0 ? (leftOf(own) + rightOf(own)) / 2 : ((edges[column] ?? right) + right) / 2;
    });
    this.bands = bands
      .filter((band) => band.length > 0)
      .map((band) => band.map((phrases) => this.#toTableLine(phrases)));
  }

  /** The columns that a cell's text lies over. A long label that only pokes into the next column stays in its own. */
  reach(cell: Line): [first: number, last: number] {
    let [first, last] = reachOf(this.borders, cell);
    if (first === last) return [first, last];
    const covered = this.middles.flatMap((x, column) => (x > cell.left && x < cell.right ? column : []));
    if (covered.length === 1 && Math.abs(middleOf(cell) - (this.middles[covered[0] ?? 0] ?? 0)) < cell.size)
      first = last = covered[0] ?? 0;
    return [first, last];
  }

  /** The level rule that passes over a column between two heights. */
  ruleOver(column: number, top: number, bottom: number): Rule | undefined {
    const x = this.middles[column] ?? 0;
    return this.rules.across.find(({ at, from, to }) => at > top && at < bottom && from < x && to > x);
  }

  isRuledAfter(column: number, y: number): boolean {
    return isRuledBetween(this.rules.down, this.middles[column] ?? 0, this.middles[column + 1] ?? 0, y);
  }

  /** Columns can be so tight that only a word's space lies between two cells. */
  #cut(phrase: Line, isBody: boolean): Line[] {
    return splitWhere(phrase.spans, (span, before) => {
      const border = this.borders.find((x) => x > middleOf(before) && x < middleOf(span));
      if (border === undefined || before.right > border + span.size * 0.6 || span.left < border - span.size * 0.6)
        return false;
      const gap = (span.left - before.right) / span.size;
      return gap > 0.38 || (gap > 0.1 && isBody && (isFigure(span.text) || isFigure(before.text)));
    }).map(toLine);
  }

  #toTableLine(phrases: Line[]): TableLine {
    const cells: TableLine['cells'] = this.middles.map(() => undefined);
    const isBody = phrases.filter((phrase) => isFigure(textOf(phrase))).length * 2 >= phrases.length;
    for (const phrase of phrases.flatMap((one) => this.#cut(one, isBody))) {
      const [column] = this.reach(phrase);
      cells[column] = toLine([...(cells[column]?.spans ?? []), ...phrase.spans]);
    }
    const { y, size } = toLine(phrases.flatMap(({ spans }) => spans));
    return { cells, y, size };
  }
}

const topOf = (row: TableLine[]): number => levelOf(row[0] as TableLine);
const footOf = (row: TableLine[]): number => levelOf(row.at(-1) as TableLine);

/** How many lines the head has: those above the first rule across the whole table, or else above the first figures. */
function headLength(layout: Layout): number {
  const lines = layout.bands.flat();
  const isClosed = (line: TableLine, index: number): boolean =>
    layout.middles.every(
      (_, column) => column === 0 || layout.ruleOver(column, levelOf(line), levelOf(lines[index + 1] ?? line)),
    ) && layout.ruleOver(0, levelOf(line), levelOf(lines[index + 1] ?? line)) !== undefined;
  const isData = (line: TableLine): boolean => line.cells[0] !== undefined && hasFigures(line);
  const closed = lines.slice(0, MAX_HEAD_LINES).findIndex(isClosed) + 1;
  if (closed > 0 && lines.slice(0, closed).filter(isData).length < 2) return closed;
  const data = lines.slice(0, 5).findIndex(isData);
  // A label alone on its line opens the body.
  return lines.slice(0, Math.max(0, data)).findLastIndex(({ cells }) => cells.slice(1).some(Boolean)) + 1;
}

/** The lines of a head are one row, unless some stand over several of the columns below them. */
function headRows(band: TableLine[], layout: Layout): TableLine[][] {
  const isOver = (upper: Line, lower: Line): boolean => {
    const [[first, last], [from, to]] = [layout.reach(upper), layout.reach(lower)];
    return from >= first && to <= last && to - from < last - first;
  };
  return splitWhere(band, (line, _before, row) => {
    const cells = line.cells.filter((cell) => cell !== undefined);
    return row.some((above) =>
      above.cells.some((upper) => upper && cells.filter((lower) => isOver(upper, lower)).length > 1),
    );
  });
}

/** A heading with nothing to show its width covers the free columns on both sides that it is centred over. */
function widenCentred(cells: Cell[], below: TableLine[], y: number, layout: Layout): void {
  const { middles } = layout;
  const centres = cells.flatMap((cell, column) => (column > 0 && cell[0] ? middleOf(cell[0]) : []));
  for (const cell of new Set(cells.slice(1))) {
    if (!cell[0]) continue;
    const centre = middleOf(cell[0]);
    const isFree = (at: number, wall: number): boolean =>
      at > 0 &&
      cells[at]?.length === 0 &&
      below.some((line) => line.cells[at]) &&
      !layout.isRuledAfter(wall, y) &&
      centres.every((other) => Math.abs(other - (middles[at] ?? 0)) >= Math.abs(centre - (middles[at] ?? 0)));
    let [first, last] = [cells.indexOf(cell), cells.lastIndexOf(cell)];
    const rule = layout.ruleOver(first, y, topOf(below));
    const isUnder = (at: number): boolean => layout.ruleOver(at, y, topOf(below)) === rule;
    if (!rule && first === last) continue;
    while (isFree(first - 1, first - 1) && isFree(last + 1, last) && isUnder(first - 1) && isUnder(last + 1))
      cells[--first] = cells[++last] = cell;
  }
}

/** The cells of a row, each in every column that it covers. */
function cellsOf(row: TableLine[], below: TableLine[] | undefined, isHead: boolean, layout: Layout): Cell[] {
  const cells: Cell[] = layout.middles.map((_, column) => row.flatMap((line) => line.cells[column] ?? []));
  const y = topOf(row);
  const isBoxed = layout.middles.some((_, column) => layout.isRuledAfter(column, y));
  const isWalled = (column: number): boolean => layout.bands.some((band) => layout.isRuledAfter(column, topOf(band)));
  for (const [column, cell] of [...cells].entries()) {
    if (cell.length === 0) continue;
    let last = Math.max(...cell.map((line) => layout.reach(line)[1]));
    let first = column;
    // A heading reaches as far as its box, or as the short rule under it.
    const rule = isHead && below ? layout.ruleOver(column, footOf(row), topOf(below)) : undefined;
    const under = rule ? layout.middles.flatMap((x, at) => (x > rule.from && x < rule.to ? at : [])) : [];
    const isAlone = under.length < cells.length && under.every((at) => at === column || cells[at]?.length === 0);
    const isOpen = (at: number): boolean =>
      !layout.isRuledAfter(at, y) &&
      ((isBoxed && isWalled(at)) || (isAlone && under.includes(at) && under.includes(at + 1)));
    while (cells[first - 1]?.length === 0 && isOpen(first - 1)) first--;
    while (cells[last + 1]?.length === 0 && isOpen(last)) last++;
    for (let at = first; at <= last && (at <= column || cells[at]?.length === 0); at++) cells[at] = cell;
  }
  if (isHead && below) widenCentred(cells, below, y, layout);
  return cells;
}

/** In the head, and where a rule parts two rows in some columns only, the cells in the others run through both. */
function joinDown(table: Table, rows: TableLine[][], headCount: number, layout: Layout): void {
  for (let index = 1; index < rows.length; index++) {
    const [top, bottom] = [footOf(rows[index - 1] as TableLine[]), topOf(rows[index] as TableLine[])];
    const ruled = layout.middles.map((_, column) => layout.ruleOver(column, top, bottom) !== undefined);
    const isBoxed = layout.middles.some((_, column) => layout.isRuledAfter(column, bottom));
    const [above, row] = [table[index - 1] as Cell[], table[index] as Cell[]];
    const isParted =
      isBoxed && row.some((cell, column) => ruled[column] && cell.length + (above[column]?.length ?? 0) > 0);
    if (index >= headCount && !isParted) continue;
    for (const [column, cell] of row.entries()) {
      const upper = above[column] as Cell;
      const isAlike = upper !== cell && row.every((other, at) => (other === cell) === (above[at] === upper));
      const areFigures = [upper, cell].every((one) => one.some((line) => isFigure(textOf(line))));
      if (ruled[column] || !isAlike || areFigures) continue;
      upper.push(...cell);
      for (const at of row.keys()) if (row[at] === cell) row[at] = upper;
    }
  }
}

/** Finds the rows and the columns of the words in a table, from its rules and from how they line up. */
export function toTable(spans: Span[], rules: Rules = { across: [], down: [] }): Table {
  const layout = new Layout(spans, rules);
  const head = new Set(layout.bands.flat().slice(0, headLength(layout)));
  const part = (isHead: boolean): TableLine[][] =>
    layout.bands.map((band) => band.filter((line) => head.has(line) === isHead)).filter((band) => band.length > 0);
  const setting = settingOf(part(false));
  const heads = part(true).flatMap((band) => headRows(band, layout));
  const rows = [...heads, ...part(false).flatMap((band) => toTableRows(band, setting))];
  const table = rows.map((row, index) => cellsOf(row, rows[index + 1], index < heads.length, layout));
  joinDown(table, rows, heads.length, layout);
  // A row in which no text starts was made by a cell that lies across a rule.
  return table.filter((row, index) =>
    row.some((cell, column) => cell.length > 0 && table[index - 1]?.[column] !== cell),
  );
}
