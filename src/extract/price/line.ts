import { BLOCK_TAGS, closest, type ElementNode, nameSet, readableText, UNREAD_TAGS } from '../../dom/index.js';
import { POINT } from '../numbers.js';

/**
 * An element's text, ready to be searched for amounts. A space stands only within one element's own text: a tab is the
 * edge of an inline element and a line feed that of a block, so that neighbours never run into one number.
 */
export interface Line {
  text: string;
  /** Where each piece of text starts, in order, and whose it is. */
  pieces: { start: number; element: ElementNode }[];
}

const PASSED_OVER = nameSet('svg select noscript textarea head');
const CENTS_NAME = /cent(?!er|r)|decimal|fraction|penn(y|ies)|pence|minor|super|(?<![a-z])sup(?![a-z])/i;
const WHOLE_PART = /(?<![\d.,٫])(?:\d{1,3}(?:[., '’]\d{3})+|\d+)([.,]?)$/;

export const plainDigits = (text: string): string =>
  text
    .replace(/[０-９٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) & 15))
    .replace(/[，٬](?=\d)/g, ',')
    .replace(/[\u200b-\u200f\u202a-\u202e\u2060]/g, '');

const isCents = ({ name, attributes }: ElementNode): boolean =>
  name === 'sup' || CENTS_NAME.test(attributes.class ?? '') || /vertical-align/.test(attributes.style ?? '');

/** The text that carries on a number cut by markup, as the 99 of `$100<sup>99</sup>` does. */
function carriedOn(before: string, gap: string, text: string, element: ElementNode): string | undefined {
  const whole = WHOLE_PART.exec(before);
  if (!whole) return undefined;
  if (!whole[1] && /^[.,](\d{1,3}(?!\d)|[-–]|$)/.test(text)) return text;
  if (whole[1]) return /^\d{2,3}(?!\d)/.test(text) && (gap !== '\n' || text.length === 2) ? text : undefined;
  if (!/^\d\d(?: ?[^\d\s%.,]{1,3})?$/.test(text)) return undefined;
  const isAfterSign = /\p{Sc}\s?[\d.,]+$/u.test(before) && gap === '' && /^\d\d$/.test(readableText(element));
  return isAfterSign || closest(element, isCents, 1) ? POINT + text : undefined;
}

export function lineOf(root: ElementNode, skips?: (element: ElementNode) => boolean): Line {
  const parts: string[] = [];
  const pieces: Line['pieces'] = [];
  let [length, tail, gap] = [0, '', ''];

  function add(written: string, element: ElementNode): void {
    const text = plainDigits(written).replace(/\s+/g, ' ').trim();
    if (/^\s/.test(written)) gap ||= ' ';
    if (!text) return;
    const last = pieces.at(-1)?.element;
    const isSameRun = last === element && gap !== '\n';
    const carried = last && !isSameRun && /^[\d.,]/.test(text) ? carriedOn(tail, gap, text, element) : undefined;
    const isApart = gap !== '' || /[\d.,]$/.test(tail) === /^\d/.test(text);
    const edge = !last || isSameRun || gap === '\n' ? gap : isApart ? '\t' : '';
    const part = carried ?? edge + text;
    pieces.push({ start: length + (carried ? 0 : edge.length), element });
    parts.push(part);
    length += part.length;
    tail = (tail + part).slice(-24);
    gap = /\s$/.test(written) ? ' ' : '';
  }

  function visit(element: ElementNode): void {
    for (const child of element.children) {
      if (child.kind === 'text') add(child.text, element);
      if (child.kind !== 'element' || UNREAD_TAGS.has(child.name) || PASSED_OVER.has(child.name) || skips?.(child))
        continue;
      const isBlock = BLOCK_TAGS.has(child.name) || child.name === 'br';
      if (isBlock) gap = '\n';
      visit(child);
      if (isBlock) gap = '\n';
    }
  }

  visit(root);
  return { text: parts.join(''), pieces };
}

/** The element whose own text is at a place in the line. */
export function elementAt({ pieces }: Line, index: number): ElementNode | undefined {
  let [low, high] = [0, pieces.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((pieces[middle]?.start ?? 0) <= index) low = middle;
    else high = middle - 1;
  }
  return pieces[low]?.element;
}
