import type { Parts } from './tags.js';

/** A run of text in one font. Positions are in points from the top left, and `y` is its baseline. */
export interface Span {
  text: string;
  left: number;
  right: number;
  y: number;
  size: number;
  isBold: boolean;
  isItalic: boolean;
  isMono: boolean;
  isRightToLeft: boolean;
  /** The file's tags say that an item of a list starts here. */
  opensItem?: boolean;
  parts?: Parts;
  /** The address that it links to. */
  href?: string;
}

/** Spans that stand side by side. */
export interface Line {
  spans: Span[];
  left: number;
  right: number;
  y: number;
  size: number;
  /** The line stands for this whole table, so that nothing takes its cells for columns or headings. */
  table?: Table;
}

/** Rows of cells. A cell has a line for each line that it wraps to. */
export type Table = Line[][][];

/** The lines of one column, or of a stretch of the page that has no columns, from top to bottom. */
export interface Region {
  page: number;
  lines: Line[];
}

/** The value that carries the most weight. */
export function commonest<T, Value>(
  items: Iterable<T>,
  keyOf: (item: T) => Value,
  weightOf: (item: T) => number = () => 1,
): Value | undefined {
  const weights = new Map<Value, number>();
  let best: Value | undefined;
  for (const item of items) {
    const value = keyOf(item);
    const weight = (weights.get(value) ?? 0) + weightOf(item);
    weights.set(value, weight);
    if (best === undefined || weight > (weights.get(best) ?? 0)) best = value;
  }
  return best;
}

export const leftOf = (items: { left: number }[]): number =>
  items.reduce((least, { left }) => Math.min(least, left), Infinity);

export const rightOf = (items: { right: number }[]): number =>
  items.reduce((most, { right }) => Math.max(most, right), -Infinity);

export const sizeOf = (spans: Span[]): number =>
  commonest(
    spans,
    ({ size }) => Math.round(size * 2) / 2,
    ({ text }) => text.length,
  ) || 1;

/** The share of the characters that lie in spans which pass the test. */
export function shareOf(spans: Span[], test: (span: Span) => boolean): number {
  const count = (some: Span[]): number => some.reduce((sum, { text }) => sum + text.length, 0);
  return count(spans.filter(test)) / count(spans);
}
