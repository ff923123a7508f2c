import { createElement, type DomNode } from '../../dom/index.js';
import { splitWhere, textOf, wordsOf } from './lines.js';
import type { Line, Span } from './model.js';

const UNSPACED = /[\u3000-\u30ff\u3400-\u9fff\uff00-\uffef]/;
/** English words that are seldom joined to another without a hyphen. */
const COMPOUND =
  /^(?:self|well|cross)-...|.-(?:based|related|specific|driven|oriented|induced|friendly|known|term|scale|level|year|old|free)$/;
/** TeX draws an accent as a sign of its own, before its letter. */
const ACCENTS: Record<string, string> = { '´': '\u0301', '¨': '\u0308', ˆ: '\u0302', '˜': '\u0303', ˇ: '\u030c' };

/** Every word of the document, which tells a hyphen that belongs to a word from one that only breaks it. */
export const vocabularyOf = (lines: Line[]): Set<string> =>
  new Set(
    lines.flatMap(
      (line) =>
        textOf(line)
          .toLowerCase()
          .match(/\p{L}+(?:-\p{L}+)?/gu) ?? [],
    ),
  );

/** The end of one line as it should stand before the start of the next. */
function joint(end: Span, start: Span, words: Set<string>): string {
  const { text } = end;
  if (text.endsWith('\u00ad')) return text.slice(0, -1);
  if (/[-‐]$/.test(text) && !(text.length === 1 && end.isAfterSpace)) {
    const head = /\p{L}*(?=.$)/u.exec(text.slice(-40))?.[0].toLowerCase();
    const tail = /^\p{L}*/u.exec(start.text)?.[0] ?? '';
    const isWhole = words.has(`${head}${tail.toLowerCase()}`);
    const isBroken =
      head &&
      tail &&
      (isWhole ||
        (/^\p{Ll}/u.test(tail) && !end.isMono && !words.has(`${head}-${tail}`) && !COMPOUND.test(`${head}-${tail}`)));
    return isBroken ? text.slice(0, -1) : text;
  }
  const isOneLink = end.href !== undefined && end.href === start.href && end.href.includes(text + start.text);
  return isOneLink || (UNSPACED.test(text.slice(-1)) && UNSPACED.test(start.text.charAt(0))) ? text : `${text} `;
}

/** The spans of some lines, with the spaces between them written out. */
export function flow(lines: Line[], words: Set<string>): Span[] {
  const spans: Span[] = [];
  for (const line of lines) {
    for (const [index, span] of wordsOf(line).entries()) {
      const last = spans.at(-1);
      // A raised mark would otherwise become part of its word.
      const isMark = span.size < line.size * 0.9 && span.y < line.y - 1;
      if (last && index === 0) last.text = joint(last, span, words);
      else if (last && span.isAfterSpace) last.text += ' ';
      const isNumber = isMark && /^\d{1,3}$/.test(span.text);
      spans.push(isNumber ? { ...span, text: raised(span.text), isMono: false } : span);
    }
  }
  return spans;
}

const raised = (digits: string): string => digits.replace(/\d/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'.charAt(Number(digit)));

const withAccents = (text: string): string =>
  text.replace(/([´¨ˆ˜ˇ])([aceinorsuyzı])/gi, (_all, accent: string, letter: string) =>
    (letter.replace('ı', 'i') + ACCENTS[accent]).normalize('NFC'),
  );

/** Takes a number of characters off the start. */
export function dropStart(spans: Span[], count: number): Span[] {
  let left = count;
  return spans.map((span) => {
    const text = span.text.slice(Math.max(0, left));
    left -= span.text.length;
    return { ...span, text };
  });
}

const tagOf = ({ isMono, isBold, isItalic }: Span): string => (isMono ? 'code' : isBold ? 'b' : isItalic ? 'i' : '');

/** Spans as text with links and, unless `isPlain`, emphasis and code. */
export function toNodes(spans: Span[], isPlain = false): (DomNode | string)[] {
  const runs = splitWhere(spans, (span, before) => span.href !== before.href || tagOf(span) !== tagOf(before));
  return runs.flatMap((run) => {
    const [first] = run as [Span];
    const text = withAccents(run.map((span) => span.text).join(''));
    const tag = isPlain ? '' : tagOf(first);
    const node = tag ? createElement(tag, {}, [text.trimEnd()]) : text.trimEnd();
    return [first.href ? createElement('a', { href: first.href }, [node]) : node, text.endsWith(' ') ? ' ' : ''];
  });
}

/** Lines of a fixed-width font, with their indentation and blank lines. */
export function toCode(lines: Line[], left: number, leading: number): string {
  const widest = lines.flatMap(({ spans }) => spans).reduce((a, b) => (b.text.length > a.text.length ? b : a));
  const width = Math.max(1, (widest.right - widest.left) / widest.text.length);
  const spaces = (distance: number): string => ' '.repeat(Math.min(200, Math.max(0, Math.round(distance / width))));
  return lines
    .map(({ spans, y, size }, index) => {
      const blank = y - (lines[index - 1]?.y ?? y) > size * leading * 1.6 ? '\n' : '';
      const gapBefore = (span: Span, at: number): string =>
        spaces(span.left - (spans[at - 1]?.right ?? left)) ||
        (at > 0 && span.isAfterSpace && !(span.isMono && spans[at - 1]?.isMono) ? ' ' : '');
      return blank + spans.map((span, at) => gapBefore(span, at) + span.text).join('');
    })
    .join('\n');
}
