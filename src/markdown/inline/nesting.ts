import { isGap, type Piece } from './pieces.js';

export interface Delimiter {
  kind: 'open' | 'close';
  mark: number;
  value: string;
  partner?: Delimiter;
}

export type Token = Delimiter | { kind: Piece['kind'] | 'link-open' | 'link-close'; value: string; inLink?: boolean };

/** Pieces that styles must not cut through: one piece, or the whole of a link. */
interface Unit {
  pieces: Piece[];
  marks: number;
  url?: string;
}

const isGapUnit = (unit: Unit | undefined): boolean => unit?.url === undefined && unit?.pieces.every(isGap) === true;

function toUnits(pieces: Piece[]): Unit[] {
  const units: Unit[] = [];
  for (let start = 0; start < pieces.length; ) {
    const first = pieces[start] as Piece;
    let end = start + 1;
    if (!first.link || isGap(first)) units.push({ pieces: [first], marks: first.marks });
    else {
      while (pieces[end]?.link === first.link) end++;
      if (isGap(pieces[end - 1] as Piece)) end--;
      const inside = pieces.slice(start, end);
      const marks = inside.reduce((shared, piece) => shared & piece.marks, first.marks);
      units.push({ pieces: inside, marks, url: first.link.url });
    }
    start = end;
  }
  return units;
}

/** Of the styles that start at `start`, the one that reaches furthest: it goes outermost. */
function longestStyle(units: Unit[], start: number, end: number, starting: number): { mark: number; stop: number } {
  let marks = starting;
  let stop = start + 1;
  for (; stop < end && marks & (units[stop] as Unit).marks; stop++) marks &= (units[stop] as Unit).marks;
  while (isGapUnit(units[stop - 1])) stop--;
  return { mark: marks & -marks, stop };
}

function nest(units: Unit[], start: number, end: number, open: number, inLink: boolean, tokens: Token[]): void {
  for (let index = start; index < end; ) {
    const unit = units[index] as Unit;
    const starting = unit.marks & ~open;
    if (starting && !isGapUnit(unit)) {
      const { mark, stop } = longestStyle(units, index, end, starting);
      const opener: Delimiter = { kind: 'open', mark, value: '' };
      opener.partner = { kind: 'close', mark, value: '', partner: opener };
      tokens.push(opener);
      nest(units, index, stop, open | mark, inLink, tokens);
      tokens.push(opener.partner);
      index = stop;
      continue;
    }
    if (unit.url === undefined) for (const { kind, value } of unit.pieces) tokens.push({ kind, value, inLink });
    else {
      const inside = unit.pieces.map((piece) => ({ pieces: [piece], marks: piece.marks }));
      tokens.push({ kind: 'link-open', value: '[' });
      nest(inside, 0, inside.length, open, true, tokens);
      tokens.push({ kind: 'link-close', value: `](${unit.url})` });
    }
    index++;
  }
}

/** Turns flat, styled pieces into properly nested tokens, with white space outside every delimiter. */
export function toTokens(pieces: Piece[]): Token[] {
  const tokens: Token[] = [];
  const units = toUnits(pieces);
  nest(units, 0, units.length, 0, false, tokens);
  return tokens;
}
