import { objectList } from '../../dom/index.js';

/** Styles, as bits, so that a piece's styles are one number. */
export const STRONG = 1;
export const EMPHASIS = 2;
export const STRIKE = 4;
export const SUPERSCRIPT = 8;
export const SUBSCRIPT = 16;

export interface LinkTarget {
  url: string;
}

export interface Style {
  marks: number;
  /** Pieces of one link share this object. */
  link?: LinkTarget;
}

/**
 * A stretch of a paragraph in one style. `text` is escaped on the way out, `code` becomes a code span,
 * and `markup` (an image, formula or footnote mark) is written as it is.
 */
export interface Piece extends Style {
  kind: 'text' | 'space' | 'break' | 'code' | 'markup';
  value: string;
}

export const PLAIN: Style = { marks: 0, link: undefined };

const pieceOf = (kind: Piece['kind'], value: string, { marks, link }: Style): Piece => ({ kind, value, marks, link });

export const isGap = ({ kind }: Piece): boolean => kind === 'space' || kind === 'break';

/** Collects the pieces of one paragraph, collapsing white space as a browser does. */
export class Run {
  #pieces = objectList<Piece>();
  #bullet = '';

  get isEmpty(): boolean {
    return this.#pieces.length === 0;
  }

  get endsInBreak(): boolean {
    return this.#pieces.at(-1)?.kind === 'break';
  }

  addText(source: string, style: Style): void {
    // Most of a page's text nodes are only its indentation.
    if (!/[\S\u3000]/.test(source)) {
      if (source) this.addSpace(style);
      return;
    }
    const text = source.replace(/[^\S \u3000]\s*| \s+/g, ' ');
    const words = text.trim();
    if (text.length > words.length && !text.startsWith(words[0] ?? '\0')) this.addSpace(style);
    if (!words) return;
    this.add('text', words, style);
    if (!text.endsWith(words.at(-1) ?? '')) this.addSpace(style);
  }

  addSpace(style: Style): void {
    const last = this.#pieces.at(-1);
    if (last && !isGap(last)) this.add('space', ' ', style);
  }

  addBreak(style: Style): void {
    if (this.#pieces.at(-1)?.kind === 'space') this.#pieces.pop();
    if (!this.isEmpty && !this.endsInBreak) this.add('break', '\n', style);
  }

  /** Puts a bullet or task box before the next text, even if a new paragraph starts in between. */
  addBullet(bullet: string): void {
    this.#bullet = bullet;
  }

  add(kind: Piece['kind'], value: string, style: Style): void {
    if (this.#bullet && kind !== 'space' && kind !== 'break') {
      this.#pieces.push(pieceOf('markup', this.#bullet, PLAIN), pieceOf('space', ' ', PLAIN));
      this.#bullet = '';
    }
    const last = this.#pieces.at(-1);
    // Two code spans side by side would read as one with backticks in it.
    const joins = last?.kind === kind && (kind === 'text' || kind === 'code');
    if (joins && last.marks === style.marks && last.link === style.link) last.value += value;
    else this.#pieces.push(pieceOf(kind, value, style));
  }

  /** Hands over the pieces, without trailing white space, and starts afresh. */
  take(): Piece[] {
    const pieces = this.#pieces;
    this.#pieces = objectList();
    const last = pieces.at(-1);
    if (last && isGap(last)) pieces.pop();
    return pieces;
  }
}
