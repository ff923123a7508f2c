import { RIGHT_TO_LEFT } from '../direction.js';
import { splitWhere } from '../lines.js';
import { type Box, middleOf, type Rule, type Span } from '../model.js';
import { isRuledBetween } from '../tables/phrases.js';
import type { Frame } from './frame.js';
import { type Glyph, IDEOGRAPH, type Style } from './glyphs.js';

export type LinkArea = Box & { url: string };

/** A sign in the frame of its sheet. */
interface Sign {
  text: string;
  left: number;
  right: number;
  y: number;
  style: Style;
  isInferred: boolean;
  href?: string;
}

/** Ligatures, the shapes that Arabic and Hebrew letters take in a word, and radicals that stand in for ideographs. */
const SHAPES = /[\ufb00-\ufdff\ufe70-\ufefc\u2f00-\u2fd5]/g;
const UNPRINTED = /[\p{Cc}\u200b\u200e\u200f\ufeff\ufffe\uffff]/gu;
const NAMELESS = /^[\p{Cc}\p{Co}]$/u;
const SPACE = /^\s+$/;
const MARK = /^\p{M}+$/u;
/** In ems. */
const MAX_LETTER_GAP = 0.45;

const plain = (text: string): string =>
  /^[ -~]*$/.test(text) ? text : text.replace(SHAPES, (shape) => shape.normalize('NFKC').trim()).replace(UNPRINTED, '');

const classOf = (text: string): string =>
  RIGHT_TO_LEFT.test(text) ? 'right' : /[\p{L}\p{N}]/u.test(text) ? 'left' : '';

const isAlike = (a: Style, b: Style): boolean =>
  a === b ||
  (Math.abs(a.size - b.size) < 0.3 &&
    a.parts === b.parts &&
    a.face.isBold === b.face.isBold &&
    a.face.isItalic === b.face.isItalic &&
    a.face.isMono === b.face.isMono);

/** PDFium turns the letters of a ligature round with the rest of their word, unless it split the ligature itself. */
const asWritten = (text: string): string =>
  RIGHT_TO_LEFT.test(text) && !/^(ل[اأإآ]|الله)$/.test(text) ? [...text].reverse().join('') : text;

/** PDFium's order is unsure where directions mix, so each line is put in the order in which it stands. */
function inPlaceOrder(signs: Sign[]): Sign[] {
  const drawn = signs.filter(({ isInferred }) => !isInferred).map((sign) => ({ ...sign, text: asWritten(sign.text) }));
  return splitWhere(drawn, (sign, before) => Math.abs(sign.y - before.y) > sign.style.size * 0.8).flatMap((line) => {
    const letters = line.filter(({ text }) => !MARK.test(text)).sort((a, b) => middleOf(a) - middleOf(b));
    for (const mark of line.filter(({ text }) => MARK.test(text))) {
      const distance = (sign: Sign): number => Math.abs(middleOf(sign) - middleOf(mark));
      if (letters.length > 0) letters.reduce((a, b) => (distance(b) < distance(a) ? b : a)).text += mark.text;
    }
    return letters;
  });
}

function isNewWord(sign: Sign, before: Sign, isMixed: boolean): boolean {
  const { size } = sign.style;
  const gap = sign.left - before.right;
  if (isMixed && (gap > size * 0.15 || classOf(sign.text) !== classOf(before.text) || !classOf(sign.text))) return true;
  return (
    gap > size * MAX_LETTER_GAP ||
    sign.left < before.left - size * 0.5 ||
    Math.abs(sign.y - before.y) > size * 0.15 ||
    sign.href !== before.href ||
    !isAlike(sign.style, before.style)
  );
}

/** The texts of two tight cells can be as close as the letters of a word. */
const isInNextCell = (sign: Sign, before: Sign, down: Rule[]): boolean =>
  sign.style !== before.style &&
  sign.left - before.right > 0.3 &&
  isRuledBetween(down, before.right - 0.5, sign.left + 0.5, sign.y - sign.style.size * 0.3);

/** Whether a sign opens its line, a little way before the words. */
function standsAsBullet(signs: Sign[], index: number): boolean {
  const { y, left, right, style } = signs[index] as Sign;
  const isOnLine = (other: Sign): boolean => Math.abs(other.y - y) < other.style.size * 0.5;
  const isDrawn = ({ text }: Sign): boolean => !SPACE.test(text);
  const before = signs.slice(Math.max(0, index - 3), index).findLast(isDrawn);
  const next = signs.slice(index + 1, index + 4).find(isDrawn);
  if (!next || right <= left || (before && isOnLine(before)) || !/\p{L}/u.test(next.text)) return false;
  return (
    isOnLine(next) && next.style !== style && next.left - right > style.size * 0.3 && next.left - right < style.size * 3
  );
}

function toSpan(word: Sign[], isAfterSpace: boolean, against: string | undefined): Span {
  const [{ style, left, y, href, text: first }] = word as [Sign];
  const isBackward = against === undefined ? undefined : classOf(first) === against;
  let [text, right] = ['', left];
  for (const sign of word) {
    text = isBackward ? sign.text + text : text + sign.text;
    right = Math.max(right, sign.right);
  }
  return {
    text: plain(text),
    left,
    right,
    y,
    size: style.size,
    isBold: style.face.isBold,
    isItalic: style.face.isItalic,
    // Every ideograph is as wide as the next, whatever the font.
    isMono: style.face.isMono && !IDEOGRAPH.test(text),
    isAfterSpace: isAfterSpace || undefined,
    isBackward,
    opensItem: false,
    isArtifact: style.isArtifact,
    parts: style.parts,
    href,
  };
}

/** Joins signs into words. Those that lie off the page are left out. */
export function toSpans(glyphs: Glyph[], frame: Frame, page: Box, links: LinkArea[], down: Rule[]): Span[] {
  let signs: Sign[] = [];
  let near = { y: Number.NaN, links };
  for (const { text, x, y: up, width, style } of glyphs) {
    const [start, y] = [frame.along(x, up), frame.down(x, up)];
    const left = frame.isMirrored ? start - Math.max(0, width) : start;
    const right = left + Math.max(0, width);
    if (right < page.left || left > page.right || y < page.top || y - style.size > page.bottom) continue;
    const level = y - style.size * 0.3;
    if (y !== near.y) near = { y, links: links.filter(({ top, bottom }) => level > top && level < bottom) };
    const href = near.links.find((link) => left + width / 2 > link.left && left + width / 2 < link.right)?.url;
    signs.push({ text, left, right, y, style, isInferred: width < 0, href });
  }
  const isMixed = signs.some(({ text }) => RIGHT_TO_LEFT.test(text));
  if (isMixed) signs = inPlaceOrder(signs);

  const against = isMixed ? (frame.isMirrored ? 'left' : 'right') : undefined;
  const spans: Span[] = [];
  let [word, isAfterSpace] = [[] as Sign[], false];
  const finish = (): void => {
    const span = word.length > 0 ? toSpan(word, isAfterSpace, against) : undefined;
    word = [];
    if (!span?.text) return;
    spans.push(span);
    isAfterSpace = false;
  };
  for (const [index, sign] of signs.entries()) {
    if (NAMELESS.test(sign.text) && standsAsBullet(signs, index)) sign.text = '•';
    const before = word.at(-1);
    const isSpace = SPACE.test(sign.text);
    if (isSpace || (before && (isNewWord(sign, before, isMixed) || isInNextCell(sign, before, down)))) finish();
    if (isSpace) isAfterSpace = true;
    else word.push(sign);
  }
  finish();

  const begun = new Set<number | undefined>([undefined]);
  for (const span of spans) {
    span.opensItem = !begun.has(span.parts?.item);
    begun.add(span.parts?.item);
  }
  return spans;
}
