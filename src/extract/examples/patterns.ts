import { escapePattern } from '../../core/index.js';

/** A regular expression that cuts a value out of a longer text. The lower its cost, the likelier it holds elsewhere. */
export interface Cut {
  pattern?: string;
  cost: number;
}
type Edge = [source: string, cost: number];

/** The words just before a value, back to whatever could be another value. */
const LEAD =
  /(?:\p{L}[\p{L}\p{M}'’./-]*(?:\d{1,2}(?=\s?:))? ){0,2}\p{L}[\p{L}\p{M}'’./-]*(?:\d{1,2}(?=\s?:))?[^\p{L}\p{N}]{0,4}$/u;
const SEPARATOR = /[^\p{L}\p{N}]{1,4}$/u;
const NUMBER = '-?\\d+(?:[.,]\\d+)*';
const PRICE = '\\d+(?:[.,]\\d+|\\s\\d{3}\\b)*';
const AMOUNT = /^\p{Sc}?\s?\d[\d.,]*\s?\p{Sc}?$/u;
const CURRENCY = /^\s*(?:[A-Z]{0,2} ?\p{Sc}|USD|EUR|GBP|CHF|CAD|AUD|SEK|NOK|DKK|PLN|kr\.?|zł|Kč)\s*$/u;
const BRACKETS: Record<string, string | undefined> = { '(': ')', '[': ']', '<': '>', '“': '”' };
const COUNT_NUMBERS = /\d+(?:[.,]\d+)*/g;

const stop = (text: string): string => `(?:${escapePattern(text)}|$)`;
const literal = (text: string): string => escapePattern(text).replace(/\s+/g, '\\s*');

/** The label that a text ends in, such as the "ISBN: " of "320 pages, ISBN: ". */
export const leadOf = (before: string): string => LEAD.exec(before.slice(-80))?.[0] ?? '';

function leftEdges(before: string): Edge[] {
  if (!before) return [['^', 0]];
  const edges: Edge[] = [];
  const [lead, separator = ''] = [leadOf(before), SEPARATOR.exec(before)?.[0]];
  const mark = separator.trim();
  const isLabel = lead !== '' && /^[:：#]|^$/.test(mark);
  const lastWord = /\S+\W*$/.exec(lead.trimEnd())?.[0] ?? '';
  const spaced = (text: string): string => literal(text.trim()) + (mark || !separator ? '\\s*' : '\\s+');
  if (!/[\p{L}\p{N}]/u.test(before)) edges.push([`^${literal(before)}`, 0.2]);
  else if (!/\p{L}/u.test(before) && separator)
    edges.push([`^${before.split(COUNT_NUMBERS).map(literal).join('[\\d.,]+')}`, 0.5]);
  // Words before a dash or a comma are more often another value than a label.
  if (lead) edges.push([spaced(lead), !isLabel ? 3 : lead === before ? (mark ? 0 : 0.6) : mark ? 0.6 : 1.2]);
  if (isLabel && lastWord !== lead.trim())
    edges.push([(/^\w/.test(lastWord) ? '\\b' : '') + spaced(lastWord), lead === before ? 1.5 : mark ? 0.5 : 1]);
  if (separator && before.length < 200) {
    const count = before.split(separator).length - 1;
    const skip = mark ? `.*?${escapePattern(separator)}` : '\\S+ ';
    edges.push([count > 1 ? `^(?:${skip}){${count}}` : `^${skip}`, (mark ? 1 : 1.8) + count * 0.3]);
  }
  return edges;
}

function rightEdges(after: string, before: string): Edge[] {
  // The last of several values on a line need not be the last on the next page.
  const divider = /\s[|·•]\s|;\s(?=[^;]+:\s*$)/.exec(before)?.[0];
  if (!after)
    return divider
      ? [
          [stop(divider), 0],
          ['$', 0.5],
        ]
      : [['$', 0]];
  const closer = BRACKETS[before.at(-1) ?? ''];
  if (closer && after.startsWith(closer)) return [[escapePattern(closer), 0]];
  if (!/[\p{L}\p{N}]/u.test(after)) return [[`(?:${literal(after)})?$`, 0.1]];
  const [, gap = '', word = ''] = /^([^\p{L}\p{N}]*)(\p{L}*)/u.exec(after) ?? [];
  const label = /^\W*(?:\p{L}+ )?\p{L}+ ?:/u.exec(after)?.[0];
  const edges: Edge[] = [[`${literal(after)}$`, /\d/.test(after) || after.length > 60 ? 4 : 1.4]];
  if (gap.trim()) edges.push([stop(gap), 1]);
  if (word) edges.push([`${literal(gap + word)}`, 1.3]);
  if (label) edges.push([stop(label), 0.9]);
  return edges;
}

/** What the value itself looks like, where that is enough to tell its end. */
function shapesOf(value: string): Edge[] {
  if (new RegExp(`^${NUMBER}$`).test(value) && value.length < 9) return [[NUMBER, 0.4]];
  const [, sign, trailing] = /^([\p{Sc}]\s?)?\d[\d.,]*(\s?\p{Sc})?$/u.exec(value) ?? [];
  if (sign ?? trailing) return [[`${literal(sign ?? '')}\\d+(?:[.,]\\d+)*${literal(trailing ?? '')}`, 0.3]];
  if (/\d/.test(value) && /^\w[\w./-]*\w$/.test(value)) return [['\\w(?:[\\w./-]*\\w)?', 0.6]];
  return /\s/.test(value)
    ? []
    : [
        ['\\S+', 1.6],
        ['\\w+', 1.7],
      ];
}

/** Ways to cut `value` out of `text`. They are not yet tried on it. */
export function cutsOf(text: string, value: string, at: number): Cut[] {
  // The whole text is safer, unless other pages show that words may stand around such a value.
  if (text === value)
    return [
      { cost: 0 },
      ...(AMOUNT.test(value) ? shapesOf(value) : []).map(([shape, cost]) => ({ pattern: `(${shape})`, cost })),
    ];
  const [before, after] = [text.slice(0, at), text.slice(at + value.length)];
  // A currency is no label: the next page may have another, or put it on the other side.
  if (/^\d[\d., ]*$/.test(value) && CURRENCY.test(before + after)) return [{ pattern: `(${PRICE})`, cost: 0 }];
  const cuts: Cut[] = [];
  const flags = text.includes('\n') ? '(?s)' : '';
  const add = (pattern: string, cost: number): unknown => cuts.push({ pattern: flags + pattern, cost });
  const [lefts, rights, shapes] = [leftEdges(before), rightEdges(after, before), shapesOf(value)];
  for (const [left, leftCost] of lefts) {
    for (const [right, cost] of rights) {
      add(right === '$' ? `${left}(.+)` : `${left}(.+?)${right}`, leftCost + cost);
      if (cost > 0.5) add(`${left}(.+)${right.replace(/^\(\?:(.*)\|\$\)$/, '$1')}`, leftCost + cost + 0.2);
    }
    if (after) for (const [shape, cost] of shapes) add(`${left}(${shape})`, leftCost + cost);
  }
  // In "4.5 stars, 320 pages" only the word after a number says which it is.
  const unit = /^(?:\s\p{L}+|\p{Ll}+|\p{Lo}+)(?!\p{L}|( \p{L}+)? ?:)/u.exec(after)?.[0];
  for (const [shape, cost] of shapes.filter(() => /\d/.test(value))) {
    if (unit) add(`(${shape})${literal(unit.replace(/(?<=\p{L}{3})s$/u, ''))}`, cost - 0.1);
    if (!shape.startsWith('\\w')) add(`(${shape})`, /[\p{L}\p{N}]/u.test(before + after) ? cost + 1 : 0);
  }
  return cuts.sort((a, b) => a.cost - b.cost);
}
