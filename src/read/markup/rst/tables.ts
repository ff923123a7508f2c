import { dedent } from '../write.js';

/** Each cell's lines, and the line after the table. */
export interface Table {
  rows: string[][][];
  hasHeader: boolean;
  end: number;
}

const GRID_BORDER = /^\+(?:[-=]+\+)+$/;
const SIMPLE_BORDER = /^=+(?: +=+)+$/;

/** One string for each column of a terminal, since a wide character takes two. */
const columnsOf = (line: string): string[] =>
  [...line].flatMap((sign) =>
    /[\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/u.test(sign) ? [sign, ''] : sign,
  );

/** A cell that spans columns stands in the first of them, and one that spans rows is cut where its neighbours are. */
function readGrid(lines: string[], at: number): Table {
  let end = at;
  while (/^[+|]/.test(lines[end] ?? '')) end++;
  const own = lines.slice(at, end);
  const corners = own.flatMap((line) =>
    GRID_BORDER.test(line) ? [...line.matchAll(/\+/g)].map(({ index }) => index) : [],
  );
  const edges = [...new Set(corners)].sort((a, b) => a - b);
  const rows: string[][][] = [];
  for (const line of own) {
    const signs = columnsOf(line);
    const present = edges.filter((edge) => /[+|]/.test(signs[edge] ?? ''));
    const cells = present
      .slice(0, -1)
      .map((edge, index) => [edge, signs.slice(edge + 1, present[index + 1]).join('')] as const);
    const isRule = (text: string): boolean => /^[-=]+$/.test(text);
    for (const [edge, text] of cells) if (!isRule(text)) rows.at(-1)?.[edges.indexOf(edge)]?.push(text.trimEnd());
    if (cells.some(([, text]) => isRule(text))) rows.push(edges.slice(1).map(() => []));
  }
  return {
    rows: rows.slice(0, -1).map((row) => row.map(dedent)),
    hasHeader: own.some((line) => line.startsWith('+=')),
    end,
  };
}

function readSimple(lines: string[], at: number): Table | undefined {
  const starts = [...(lines[at] ?? '').matchAll(/=+/g)].map(({ index }) => index);
  const rows: string[][][] = [];
  let [end, borders] = [at + 1, 0];
  for (; end < lines.length; end++) {
    const line = lines[end] ?? '';
    const isBorder = SIMPLE_BORDER.test(line);
    if (isBorder && (++borders === 2 || !lines[end + 1])) break;
    if (isBorder || /^-+(?: +-+)*$/.test(line)) continue;
    const signs = columnsOf(line);
    const cells = starts.map((start, index) =>
      signs
        .slice(start, starts[index + 1])
        .join('')
        .trimEnd(),
    );
    if (cells[0]?.trim() || rows.length === 0) rows.push(starts.map(() => []));
    for (const [index, cell] of cells.entries()) rows.at(-1)?.[index]?.push(cell);
  }
  if (end >= lines.length) return undefined;
  return { rows: rows.map((row) => row.map(dedent)), hasHeader: borders === 2, end: end + 1 };
}

export const readTable = (lines: string[], at: number): Table | undefined =>
  GRID_BORDER.test(lines[at] ?? '')
    ? readGrid(lines, at)
    : SIMPLE_BORDER.test(lines[at] ?? '')
      ? readSimple(lines, at)
      : undefined;
