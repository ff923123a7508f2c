import { objectList } from '../../dom/index.js';
import { isGap, type Piece } from './pieces.js';

/** Every token has every field, so that the code that reads them is compiled for one shape. */
export class Token {
  /** For an opening or closing delimiter: its style, and its other end. */
  mark = 0;
  partner: Token | undefined = undefined;

  constructor(
    public kind: Piece['kind'] | 'open' | 'close' | 'link-open' | 'link-close',
    public value: string,
    readonly inLink = false,
  ) {}
}

/** Pieces that styles must not cut through: one piece, or the whole of a link. */
interface Unit {
  /** The piece, or the first of a link's. */
  piece: Piece;
  marks: number;
  /** For a link, what it holds. */
  inside: Unit[] | undefined;
}

const isGapUnit = ({ piece, inside }: Unit): boolean => inside === undefined && isGap(piece);
const unitOf = (piece: Piece, inside?: Unit[]): Unit => ({ piece, marks: piece.marks, inside });

function toUnits(pieces: Piece[]): Unit[] {
  const units = objectList<Unit>();
  for (let start = 0; start < pieces.length; ) {
    const first = pieces[start] as Piece;
    if (!first.link || isGap(first)) {
      units.push(unitOf(first));
      start++;
      continue;
    }
    let end = start + 1;
    while (end < pieces.length && (pieces[end] as Piece).link === first.link) end++;
    end -= +isGap(pieces[end - 1] as Piece);
    const inside = objectList<Unit>();
    const link = unitOf(first, inside);
    for (; start < end; start++) {
      const piece = pieces[start] as Piece;
      link.marks &= piece.marks;
      inside.push(unitOf(piece));
    }
    units.push(link);
  }
  return units;
}

/** Of the styles that start at `start`, the one that reaches furthest: it goes outermost. */
function longestStyle(units: Unit[], start: number, end: number, starting: number): { mark: number; stop: number } {
  let marks = starting;
  let stop = start + 1;
  for (; stop < end && marks & (units[stop] as Unit).marks; stop++) marks &= (units[stop] as Unit).marks;
  while (isGapUnit(units[stop - 1] as Unit)) stop--;
  return { mark: marks & -marks, stop };
}

function nest(units: Unit[], start: number, end: number, open: number, inLink: boolean, tokens: Token[]): void {
  for (let index = start; index < end; ) {
    const unit = units[index] as Unit;
    const starting = unit.marks & ~open;
    if (starting && !isGapUnit(unit)) {
      const { mark, stop } = longestStyle(units, index, end, starting);
      const opener = new Token('open', '');
      const closer = new Token('close', '');
      opener.mark = closer.mark = mark;
      opener.partner = closer;
      closer.partner = opener;
      tokens.push(opener);
      nest(units, index, stop, open | mark, inLink, tokens);
      tokens.push(closer);
      index = stop;
      continue;
    }
    const { piece, inside } = unit;
    if (!inside) tokens.push(new Token(piece.kind, piece.value, inLink));
    else {
      tokens.push(new Token('link-open', '['));
      nest(inside, 0, inside.length, open, true, tokens);
      tokens.push(new Token('link-close', `](${piece.link?.url})`));
    }
    index++;
  }
}

/** Turns flat, styled pieces into properly nested tokens, with white space outside every delimiter. */
export function toTokens(pieces: Piece[]): Token[] {
  const tokens = objectList<Token>();
  const units = toUnits(pieces);
  nest(units, 0, units.length, 0, false, tokens);
  return tokens;
}
