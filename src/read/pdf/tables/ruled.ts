import { isProse } from '../columns.js';
import { splitWhere, textOf, toRows } from '../lines.js';
import {
  type Box,
  type Line,
  leftOf,
  middleOf,
  type Rule,
  type Rules,
  rightOf,
  type Span,
  shareOf,
  type Table,
} from '../model.js';
import { bordersOf } from './borders.js';
import { isChart } from './charts.js';
import { columnAt, isCrossing, isFigure, levelOf, phrasesByLine } from './phrases.js';
import { toTable } from './structure.js';

/** A table, and the words of the page that it takes. */
export interface Found {
  table: Table;
  spans: Span[];
}

/** A level rule alone, or rules that touch each other. */
type Frame = Box & Rules;

/** In points. */
const NEAR = 3.5;
const MAX_RULES = 1500;
export const CAPTION =
  /^(?:table|tab\.|tabel+[ae]|tableau|tabla|cuadro|fig(?:ure|ura|\.)|exhibit|example|algorithm|listing):?\s*[A-Z]?[\dIVX]/i;

const touches = (across: Rule, down: Rule): boolean =>
  down.at > across.from - NEAR &&
  down.at < across.to + NEAR &&
  across.at > down.from - NEAR &&
  across.at < down.to + NEAR;

function toFrame({ across, down }: Rules): Frame {
  const xs = [...across.flatMap(({ from, to }) => [from, to]), ...down.map(({ at }) => at)];
  const ys = [...down.flatMap(({ from, to }) => [from, to]), ...across.map(({ at }) => at)];
  return { across, down, left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
}

const longRulesOf = ({ across, left, right }: Frame): Rule[] =>
  across.filter(({ from, to }) => to - from > (right - left) * 0.7);

function framesOf(rules: Rules): Frame[] {
  const [across, down] = [new Set(rules.across), new Set(rules.down)];
  const frames: Frame[] = [];
  for (const start of across) {
    const found: Rules = { across: [start], down: [] };
    across.delete(start);
    for (const level of found.across) {
      for (const upright of down) {
        if (!touches(level, upright)) continue;
        down.delete(upright);
        found.down.push(upright);
        for (const other of across) if (touches(other, upright) && across.delete(other)) found.across.push(other);
      }
    }
    frames.push(toFrame(found));
  }
  return frames.sort((a, b) => a.top - b.top);
}

/** A line under some words starts and ends with them. */
function isUnderline({ at, from, to }: Rule, spans: Span[]): boolean {
  const above = spans.filter(
    ({ y, size, left, right }) => at > y - size * 0.4 && at < y + size * 0.3 && right > from && left < to,
  );
  const covered = above.reduce((sum, { left, right }) => sum + Math.min(right, to) - Math.max(left, from), 0);
  return covered > (to - from) * 0.75 && above.some(({ left }) => Math.abs(left - from) < 1.5);
}

const isAcross = (span: Span, { left, right }: Box): boolean =>
  middleOf(span) > left - NEAR && middleOf(span) < right + NEAR;
const within = (spans: Span[], box: Box): Span[] =>
  spans.filter((span) => levelOf(span) > box.top && levelOf(span) < box.bottom && isAcross(span, box));

/** Whether some lines are columns of running text, as on a page with a rule at its head and one at its foot. */
function isRunningText(lines: Line[][], borders: number[]): boolean {
  const columns = [0, ...borders].map((_, column) =>
    lines.flat().filter((one) => columnAt(borders, middleOf(one)) === column),
  );
  const prose = columns.filter(isProse);
  return (
    prose.length === columns.length ||
    prose.some((column) => column.length > 14 && (prose.length > 1 || column === columns[0]))
  );
}

/** Whether what lies between two rules can be rows of a table. */
function isTabular(spans: Span[], box: Box, em: number): boolean {
  const inside = within(spans, box);
  const lines = phrasesByLine(inside, []);
  const levels = [box.top, ...lines.map(([first]) => levelOf(first as Line)), box.bottom];
  if (levels.some((level, index) => level - (levels[index - 1] ?? level) > em * (lines.length > 0 ? 4.5 : 1.2)))
    return false;
  if (inside.some(({ left, right }) => left < box.left - em || right > box.right + em)) return false;
  if (lines.some(([first]) => CAPTION.test(textOf(first as Line)))) return false;
  const borders = bordersOf(lines);
  if (borders.length === 0)
    return lines.length < 3 && lines.flat().every((one) => one.right - one.left < (box.right - box.left) * 0.8);
  const crossing = lines.filter((line) => line.some((one) => isCrossing(borders, one)));
  const parted = lines.filter((line) => line.length > 1);
  return (
    lines.length < 6 ||
    (crossing.length < lines.length * 0.4 && parted.length > lines.length * 0.2 && !isRunningText(lines, borders))
  );
}

/** Joins frames of one width that have only rows between them, as the rules of a table without upright ones do. */
function stacked(frames: Frame[], spans: Span[], em: number): Frame[] {
  const stacks: Frame[] = [];
  for (const frame of frames.filter(({ left, right }) => right - left > em * 6)) {
    const isAlike = (other: Box): boolean =>
      Math.abs(other.left - frame.left) < em && Math.abs(other.right - frame.right) < em;
    const index = stacks.findLastIndex(isAlike);
    const above = stacks[index];
    const between = above && { ...frame, top: above.bottom, bottom: frame.top };
    // Two whole grids are two tables.
    const areGrids = [above, frame].every(
      (one) => one && one.down.length > 2 && new Set(one.across.map(({ at }) => at)).size > 3,
    );
    if (between && !areGrids && between.bottom >= between.top && isTabular(spans, between, em))
      stacks[index] = toFrame({ across: [...above.across, ...frame.across], down: [...above.down, ...frame.down] });
    else stacks.push(frame);
  }
  return stacks;
}

/** A table may have no rule above its first rows, or none below its last. */
function withOuterRows(inside: Span[], spans: Span[], frame: Frame, em: number): Span[] {
  const inner = phrasesByLine(inside, frame.down);
  const borders = bordersOf(inner, frame.down);
  const phrases = inner.flat().filter((one) => !isCrossing(borders, one));
  const columns = [0, ...borders].map((_, column) =>
    phrases.filter((one) => columnAt(borders, middleOf(one)) === column),
  );
  // A head may be wider than its column's figures, and reach into the gap beside them.
  const isOverTwo = ({ left, right }: Line): boolean =>
    columns.filter((own) => left < rightOf(own) && right > leftOf(own)).length > 1;
  const outer = (top: number, bottom: number): Line[][] => phrasesByLine(within(spans, { ...frame, top, bottom }), []);
  const fittingOf = (lines: Line[][], edge: number): Span[] => {
    const end = lines.findIndex((line, index) => {
      const distance = Math.abs(levelOf(line[0] as Line) - (index > 0 ? levelOf(lines[index - 1]?.[0] as Line) : edge));
      const isData = line.filter((one) => isFigure(textOf(one))).length > Math.max(1, borders.length / 2);
      const isOut = line.some(
        (one) => (!isData && isOverTwo(one)) || one.left < frame.left - em || one.right > frame.right + em,
      );
      return isOut || distance > em * (isData ? 3.2 : index > 0 ? 2.4 : 1.6) || CAPTION.test(textOf(line[0] as Line));
    });
    const fitting = end < 0 ? lines : lines.slice(0, end);
    const isRow = (line: Line[]): boolean =>
      new Set(line.map((one) => columnAt(borders, middleOf(one)))).size >= Math.max(2, borders.length / 2);
    return fitting
      .slice(0, fitting.findLastIndex(isRow) + 1)
      .flat()
      .flatMap((one) => one.spans);
  };
  return [
    ...fittingOf(outer(frame.top - em * 5, frame.top).reverse(), frame.top),
    ...inside,
    ...fittingOf(outer(frame.bottom, Infinity), frame.bottom),
  ];
}

/** A title or a note that shares a table's frame is not one of its rows. */
function withoutBanners(table: Table): Table {
  const isBanner = (row: Line[][]): boolean => {
    const cells = [...new Set(row)].filter((cell) => cell.length > 0);
    const text = cells.flat().map(textOf).join(' ');
    return (
      (CAPTION.test(text) && cells.length < 4) ||
      /^(?:sources?|notes?):/i.test(text) ||
      (cells.length === 1 && (text.length > 60 || row.every((cell) => cell === row[0])))
    );
  };
  const isRow = (row: Line[][]): boolean => !isBanner(row);
  return table.slice(Math.max(0, table.findIndex(isRow)), table.findLastIndex(isRow) + 1);
}

/** Charts, diagrams and the boxes of a page's layout have rules too. */
function isTable(table: Table, frame: Frame): boolean {
  const width = table[0]?.length ?? 0;
  const counts = table.map((row) => new Set(row.filter((cell) => cell.length > 0)).size);
  const cells = [...new Set(table.flat())];
  const parted = counts.filter((count) => count > 1).length;
  return (
    longRulesOf(frame).length > 1 &&
    !isChart(table) &&
    parted >= Math.max(2, table.length * 0.3) &&
    cells.filter((cell) => cell.length > 0).length > Math.min(cells.length * 0.3, width + table.length) &&
    !(table.length < 5 && cells.some((cell) => cell.length > 20))
  );
}

/** A line that runs through words parts nothing. */
function runsThrough({ at, from, to }: Rule, spans: Span[]): boolean {
  const beside = spans.filter((span) => levelOf(span) > from && levelOf(span) < to);
  const cut = beside.filter(({ left, right, size }) => at > left + size * 0.5 && at < right - size * 0.5);
  return cut.length > 1 && cut.length > toRows(beside).length * 0.3;
}

/** Whether upright rules part most of a frame's height. */
function isGrid({ down, left, right, top, bottom }: Frame, em: number): boolean {
  const lengths = new Map<number, number>();
  for (const { at, from, to } of down)
    if (at > left + em && at < right - em) lengths.set(at, (lengths.get(at) ?? 0) + to - from);
  return [...lengths.values()].some((length) => length > (bottom - top) * 0.45);
}

/** The fullest part of a frame in which all that lies between its long level rules looks like rows. */
function rowsOf(frame: Frame, spans: Span[], em: number): Frame | undefined {
  const levels = [...new Set([...longRulesOf(frame).map(({ at }) => at), frame.top, frame.bottom])].sort(
    (a, b) => a - b,
  );
  const bands = levels.slice(1).map((bottom, index) => {
    const band = { ...frame, top: levels[index] ?? bottom, bottom };
    return { band, fits: bottom - band.top < NEAR || isTabular(spans, band, em) };
  });
  return splitWhere(bands, (one, before) => !one.fits || !before.fits)
    .filter(([first]) => first?.fits)
    .map((run) => ({ ...frame, top: run[0]?.band.top ?? 0, bottom: run.at(-1)?.band.bottom ?? 0 }))
    .sort((a, b) => within(spans, b).length - within(spans, a).length)[0];
}

function tableIn(whole: Frame, spans: Span[], rules: Rules, em: number): Table | undefined {
  const isLoose = !isGrid(whole, em);
  const frame = isLoose ? rowsOf(whole, spans, em) : whole;
  if (!frame || within(spans, frame).length < 2) return undefined;
  const isInside = ({ at, from, to }: Rule, low: number, high: number, start: number, end: number): boolean =>
    at >= low - NEAR && at <= high + NEAR && to > start + NEAR && from < end - NEAR;
  // A short one that touches none of the table's is a box to tick, or the like.
  const counts = (rule: Rule, joined: Rule[]): boolean =>
    rule.to - rule.from > em * (joined.includes(rule) ? 0.7 : 1.6);
  const { left, right, top, bottom } = frame;
  const own = {
    across: rules.across.filter((rule) => isInside(rule, top, bottom, left, right) && counts(rule, frame.across)),
    down: rules.down.filter((rule) => isInside(rule, left, right, top, bottom) && counts(rule, frame.down)),
  };
  const table = withoutBanners(toTable(withOuterRows(within(spans, frame), spans, frame, em), own));
  // One box, or two rules, around some text say little, and code is often set so.
  const isBoxed = isLoose && frame.across.length < 3;
  const isCode = (): boolean => table.flat(2).every((line) => shareOf(line.spans, ({ isMono }) => isMono) > 0.5);
  if (isBoxed && (table.length < 3 || isCode())) return undefined;
  return isTable(table, frame) ? table : undefined;
}

/** The tables that rules mark out. */
export function ruledTables(all: Span[], { across, down }: Rules, em: number): Found[] {
  if (across.length < 2 || across.length + down.length > MAX_RULES) return [];
  const upright = down.filter((rule) => !runsThrough(rule, all));
  const rules = {
    across: across.filter((rule) => upright.some((one) => touches(rule, one)) || !isUnderline(rule, all)),
    down: upright,
  };
  const area = ({ left, right, top, bottom }: Box): number => (right - left) * (bottom - top);
  const frames = stacked(framesOf(rules), all, em).filter(({ top, bottom }) => bottom - top > em * 0.8);
  const found: Found[] = [];
  let spans = all;
  for (const frame of frames.sort((a, b) => area(b) - area(a))) {
    const table = tableIn(frame, spans, rules, em);
    if (!table) continue;
    const taken = new Set(table.flat(2).flatMap((line) => line.spans));
    found.push({ table, spans: [...taken] });
    spans = spans.filter((span) => !taken.has(span));
  }
  return found;
}
