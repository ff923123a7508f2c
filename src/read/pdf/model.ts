/** Positions are in points. They grow downwards, and in the direction in which the page is written. */
export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** What the file's tags say that some text is part of. Each number stands for one element. */
export interface Parts {
  /** A browser draws bullets as shapes, so only the tags tell of them. */
  item?: number;
  heading?: number;
  table?: number;
  row?: number;
  cell?: number;
}

export interface Face {
  isBold: boolean;
  isItalic: boolean;
  isMono: boolean;
}

/** A word, or the part of one that is in one font. `y` is its baseline. */
export interface Span extends Face {
  text: string;
  left: number;
  right: number;
  y: number;
  size: number;
  /** Whether a space stands before it, where the file says so. */
  isAfterSpace?: boolean;
  /** It is read against the direction of its page, as Hebrew is in English. Set only where Hebrew or Arabic occurs. */
  isBackward?: boolean;
  /** The file's tags say that an item of a list starts here. */
  opensItem?: boolean;
  /** The file marks it as no part of the content. */
  isArtifact?: boolean;
  /** The value of a form's field. */
  isField?: boolean;
  parts?: Parts;
  /** The address that it links to. */
  href?: string;
}

/** A straight line on the page. It lies at `at` on one axis, and runs `from` and `to` on the other. */
export interface Rule {
  at: number;
  from: number;
  to: number;
}

export interface Rules {
  across: Rule[];
  down: Rule[];
}

/** All that is written in one direction on a page, turned upright, and mirrored if it is read from the right. */
export interface Sheet {
  /** In the order drawn. */
  spans: Span[];
  rules: Rules;
  pictures: (Box & { address: string })[];
  /** The edges of the page. */
  box: Box;
  isSlanted: boolean;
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

/** A line for each line that its text wraps to. */
export type Cell = Line[];

/** Rows of equal length. A merged cell is the same array in each place that it covers. */
export type Table = Cell[][];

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

export const median = (numbers: number[]): number | undefined =>
  numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

export const leftOf = (items: { left: number }[]): number =>
  items.reduce((least, { left }) => Math.min(least, left), Infinity);

export const rightOf = (items: { right: number }[]): number =>
  items.reduce((most, { right }) => Math.max(most, right), -Infinity);

export const middleOf = ({ left, right }: { left: number; right: number }): number => (left + right) / 2;

export const sizeOf = (spans: Span[]): number =>
  commonest(
    spans,
    ({ size }) => Math.round(size * 2) / 2,
    ({ text }) => text.length,
  ) || 1;

/** The share of the characters that lie in spans which pass the test. */
export function shareOf(spans: Span[], test: (span: Span) => boolean): number {
  let [passed, all] = [0, 0];
  for (const span of spans) {
    all += span.text.length;
    if (test(span)) passed += span.text.length;
  }
  return passed / all;
}
