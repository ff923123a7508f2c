import { cellsOf, joinRow, splitWhere, textOf, toRows } from './lines.js';
import { type Line, type Sheet, shareOf } from './model.js';
import { CAPTION } from './tables/index.js';

// What one page alone shows to be its header or footer. Depths are shares of the page's height, from its edge.
const OUTER = 0.085;
const INNER = 0.135;
const DEEPEST = 0.2;
const MAX_ROWS = 5;

export const PAGE_NUMBER =
  /^[^\p{L}\d]*(?:(?:page|p[aá]g(?:ina|\.)?|seite|p\.|стр\.?)\s?)?(?:(?:(?:[A-Z]|\d{1,2})[-–]?)?\d{1,4}|(?=[ivxl])(?:xl|l?x{0,3})(?:i[xv]|v?i{0,3}))(?: ?(?:of|de|von|sur|\/) ?\d+)?[^\p{L}\d]*$/iu;
const NUMBERED = /\b(?:page|p[aá]gina|seite)\s?\d+|^\d{1,4} ?[|•·] |[|•·] ?\d{1,4}$/i;
const NUMBERED_TITLE = /^\d{2,4} \p{Lu}[^.]{3,70}$/u;
const DOWNLOAD_STAMP =
  /downloaded (?:from|by|on|at)|download date|licensed use|use subject to|terms of use|brought to you by|electronic copy available|^arxiv:\d|preprint doi|\bIP(?: address)?:? \d+\.\d+\./i;
const IMPRINT =
  /©|\(c\) ?\d{4}|copyright|rights reserved|\bdoi\b|\bis[sb]n\b|\bwww\.|https?:\/\/|\bvol(?:ume|\.)? ?\d|\b\d+ ?\(\d{4}\) ?\d|\b\d{4}[;,] ?\d+ ?[(:,]|creative commons|published by|preprint|\bjournal\b|\b(?:tel|fax|phone)\b|confidential/i;
const FOOTNOTE = /^(?:[*∗†‡§¶]+|\(?\d{1,3}[.)]?|\[\d+\]|[a-z]\)?)\s?\p{L}|^(?:notes?|sources?)\b/iu;

/** Rows that stand together near an edge. */
interface Group {
  pieces: Line[];
  lines: Line[];
  text: string;
  /** Of its innermost row. */
  depth: number;
  /** To the next row further in, in points. */
  gap: number;
  isTop: boolean;
  isRuledOff: boolean;
  /** It starts in the last third of the page's width, as no title does. */
  isInCorner: boolean;
  /** The next row has as many cells, so this may be a row of a table. */
  isRow: boolean;
}

interface Body {
  size: number;
  /** Few lines of the page are further apart than this. */
  gap: number;
}

function groupsAt(rows: Line[][], isTop: boolean, { box, rules }: Sheet): Group[] {
  const outer = rows.slice(0, MAX_ROWS * 2 + 1).map((pieces) => ({ pieces, line: joinRow(pieces) }));
  const isApart = (a: Line, b: Line): boolean =>
    Math.abs(a.y - b.y) > Math.min(a.size, b.size) * 1.65 || Math.max(a.size / b.size, b.size / a.size) > 1.24;
  const groups = splitWhere(outer, (row, before) => isApart(row.line, before.line));
  return groups.slice(0, Math.min(4, groups.length - 1)).map((group, index) => {
    const lines = group.map(({ line }) => line);
    const [inner, next] = [lines.at(-1) as Line, groups[index + 1]?.[0]?.line as Line];
    const isBetween = (at: number): boolean => at > Math.min(inner.y, next.y) && at < Math.max(inner.y, next.y);
    return {
      pieces: group.flatMap(({ pieces }) => pieces),
      lines: isTop ? lines : lines.toReversed(),
      text: (isTop ? lines : lines.toReversed()).map(textOf).join(' '),
      depth: (isTop ? inner.y - box.top : box.bottom - inner.y) / (box.bottom - box.top),
      gap: Math.abs(next.y - inner.y),
      isTop,
      isInCorner: lines.every(({ left }) => left - box.left > (box.right - box.left) * 0.66),
      isRow: cellsOf(inner).length > 2 && cellsOf(inner).length === cellsOf(next).length && !next.table,
      isRuledOff: rules.across.some(({ at, from, to }) => isBetween(at) && to - from > (box.right - box.left) * 0.6),
    };
  });
}

/** A page number, a download stamp, or what the file itself marks as no content. */
function isSure({ lines, text, depth, isTop }: Group, body: Body): boolean {
  if (depth > DEEPEST || lines.length > MAX_ROWS) return false;
  if (PAGE_NUMBER.test(text)) return (lines[0]?.size ?? 0) < body.size * 1.5 || !isTop;
  const isMarked = lines.every(
    ({ spans, size }) => size < body.size * 1.3 && spans.every(({ isArtifact }) => isArtifact),
  );
  return depth < INNER && (DOWNLOAD_STAMP.test(text) || (isMarked && lines.length < 4 && !CAPTION.test(text)));
}

/** A number set far from the rest of its line. A heading's number stands close to its words. */
function hasFolio(line: Line): boolean {
  const cells = cellsOf(line);
  const isFolio = (cell?: Line): boolean => cell !== undefined && PAGE_NUMBER.test(textOf(cell));
  const [first, second] = cells as [Line, Line?];
  if (!second || cells.length > 4 || cells.filter((cell) => !/\p{L}/u.test(textOf(cell))).length > 2) return false;
  const isHeading = second.left - first.right < line.size * 2 && shareOf(second.spans, ({ isBold }) => isBold) > 0.5;
  return (isFolio(first) && !isHeading) || cells.slice(1).some(isFolio);
}

function isLikely({ lines, text, depth, gap, isTop, isRuledOff, isInCorner, isRow }: Group, body: Body): boolean {
  const size = Math.max(...lines.map((line) => line.size)) / body.size;
  const [first] = lines as [Line];
  if (
    isRow ||
    depth > DEEPEST ||
    lines.length > MAX_ROWS ||
    CAPTION.test(text) ||
    lines.some((line) => cellsOf(line).length > 4)
  )
    return false;
  if (lines.some(({ spans }) => spans.some(({ isField, parts }) => isField || parts?.heading))) return false;
  // No heading is the last line of a page, so a number before a title there is the page's.
  const isTitled = !isTop && lines.length === 1 && size > 0.97 && depth < OUTER && NUMBERED_TITLE.test(text);
  const isNumbered = lines.length < 4 && (lines.some(hasFolio) || NUMBERED.test(text) || isTitled);
  const isRaised = (first.spans[0]?.size ?? 0) < first.size * 0.9 && (first.spans[0]?.y ?? 0) < first.y - 1;
  const isNote =
    !isTop && (isRaised || (FOOTNOTE.test(text) && !isNumbered && (depth > OUTER * 0.7 || /[.)]$/.test(text))));
  const isSpread =
    lines.length === 1 &&
    cellsOf(first).some((cell, index, all) => cell.left - (all[index - 1]?.right ?? cell.left) > first.size * 6);
  if (isTop && isInCorner && depth < OUTER && lines.length === 1 && size < 2.2) return true;
  if (isNote || size > (isNumbered ? 1.45 : isSpread ? 1.3 : 1.15)) return false;
  const isFar = gap > Math.min(body.gap * 1.2, body.size * 2.3);
  const isSetOff = isFar || size < 0.93 || isRuledOff;
  if (isNumbered) return depth < INNER || (lines.length === 1 && isSetOff);
  const isSentence = text.length > 60 && /\p{Ll}{2}[.:?]$/u.test(text);
  if (IMPRINT.test(text)) {
    if (depth < OUTER || (!isTop && size < 0.93 && isFar && !isSentence)) return true;
    return depth < INNER && isSetOff && (size < 0.93 || !isSentence);
  }
  if (lines.length > (isTop ? 3 : 4) || isSentence || (isTop && /^\p{Ll}/u.test(text) && size > 0.93)) return false;
  const isStressed = size > 0.97 && shareOf(first.spans, ({ isBold }) => isBold) > 0.9 && cellsOf(first).length === 1;
  if (depth < OUTER) return isSetOff && (!isTop || !isStressed || isRuledOff || depth < OUTER * 0.65);
  const isHeadline =
    size < 0.93 ||
    isRuledOff ||
    isSpread ||
    (size < 1.03 && gap > body.size * 2.3 && body.gap < body.size * 2.2 && !/[.:,]$/.test(text));
  return depth < INNER && isTop && lines.length === 1 && !isStressed && isFar && isHeadline;
}

/**
 * The header and the footer of one page, as far as it shows them. What is only `likely` so is for files too short to
 * show what repeats.
 */
export function findMargins(pieces: Line[], sheet: Sheet, size: number): { sure: Line[]; likely: Line[] } {
  const rows = toRows(pieces);
  const gaps = rows.slice(1).map(([piece], index) => (piece?.y ?? 0) - (rows[index]?.[0]?.y ?? 0));
  const body = { size, gap: gaps.sort((a, b) => a - b)[Math.floor(gaps.length * 0.7)] ?? size };
  const found = { sure: [] as Line[], likely: [] as Line[] };
  for (const isTop of [true, false]) {
    for (const group of groupsAt(isTop ? rows : rows.toReversed(), isTop, sheet)) {
      // On a page with next to nothing, every line is its text.
      const list = isSure(group, body)
        ? found.sure
        : rows.length > 5 && isLikely(group, body)
          ? found.likely
          : undefined;
      if (!list || group.lines.some(({ table }) => table)) break;
      list.push(...group.pieces);
    }
  }
  return found;
}

/** What is stamped across a page, or along its edge, in another direction than its text. */
export function findStamps(pieces: Line[], { box, isSlanted }: Sheet, size: number): Line[] {
  if (isSlanted)
    return pieces.filter((piece) => piece.size > size * 1.7 || piece.spans.every(({ isArtifact }) => isArtifact));
  const depthOf = ({ y }: Line): number => Math.min(y - box.top, box.bottom - y) / (box.bottom - box.top);
  const outer = pieces
    .filter(({ table }) => !table)
    .filter(
      (piece) =>
        depthOf(piece) < OUTER || (depthOf(piece) < DEEPEST && PAGE_NUMBER.test(textOf(piece)) && pieces.length < 4),
    );
  return toRows(outer).length <= MAX_ROWS ? outer : [];
}
