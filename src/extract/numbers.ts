/** A decimal mark that cannot be taken for one between thousands. It is the Arabic one. */
export const POINT = '٫';

export const NUMBER =
  /(?:(?<![\p{L}\d])[-−])?(?:(?:\d{1,3}(?:[ \u00a0\u2009\u202f'’]\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*)(?:٫\d+)?|(?<![\p{L}\d])\.\d+)/gu;
const POINT_GROUPS =
  /^(de|es|it|nl|pt|fr|da|sv|nb|no|fi|pl|cs|tr|ro|el|id|vi|hr|sl|ru|uk|hu|sk|bg|sr|lt|lv|et|is|ca)\b(?!-(mx|us|ch|pe))/i;
const MULTIPLIERS: Record<string, number | undefined> = { k: 1e3, K: 1e3, M: 1e6, bn: 1e9 };

/** The mark that a language sets between thousands. */
export const groupMarkOf = (language: string): string => (POINT_GROUPS.test(language) ? '.' : ',');

/** Of "1.234,5" and "1,234.5", the last mark is the decimal one. "1.234" is whole if its mark is among `groupMarks`. */
function toNumber(written: string, groupMarks: string): number {
  const text = written.replace(/[\s'’]/g, '').replace('−', '-');
  const marks = text.match(/[.,٫]/g) ?? [];
  const last = marks.at(-1);
  const isGrouped = groupMarks.includes(last ?? '') && /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(text);
  const isWhole = marks.length > 1 ? marks[0] === last && /\d{3}$/.test(text) : isGrouped;
  const point = last && !isWhole ? text.lastIndexOf(last) : text.length;
  return Number(`${text.slice(0, point).replace(/[.,]/g, '')}.${text.slice(point + 1)}0`);
}

/** The value of a match of `NUMBER`. */
export function valueAt(text: string, match: RegExpExecArray, groupMarks: string): number {
  const end = match.index + match[0].length;
  const suffix = /^(k|K|M|bn)(?![\p{L}\d])/u.exec(text.slice(end, end + 3))?.[1] ?? '';
  return Number((toNumber(match[0], groupMarks) * (MULTIPLIERS[suffix] ?? 1)).toPrecision(15));
}

/** The first number in a text. */
export function readNumber(text: string, language = ''): number | undefined {
  const [match] = text.matchAll(NUMBER);
  return match && valueAt(text, match, groupMarkOf(language));
}

export const numbersIn = (text: string, language: string): number[] =>
  [...text.matchAll(NUMBER)].map((match) => valueAt(text, match, groupMarkOf(language)));
