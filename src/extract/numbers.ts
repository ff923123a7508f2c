import type { JsonObject } from '../core/index.js';

const NUMBER =
  /(?:(?<![\p{L}\d])[-−])?(?:\d{1,3}(?:[ \u00a0\u202f'’]\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*|(?<![\p{L}\d])\.\d+)/gu;
const POINT_GROUPS = /^(de|es|it|nl|pt|fr|da|sv|nb|no|fi|pl|cs|tr|ro|el|id|vi|hr|sl|ru|uk|hu)\b/i;
const MULTIPLIERS: Record<string, number | undefined> = { k: 1e3, K: 1e3, M: 1e6, bn: 1e9 };

/** Of "1.234,5" and "1,234.5", the last mark is the decimal one. "1.234" is read as the page's language would. */
function toNumber(written: string, language: string): number {
  const text = written.replace(/[ \u00a0\u202f'’]/g, '').replace('−', '-');
  const marks = text.match(/[.,]/g) ?? [];
  const last = marks.at(-1);
  const isGroupMark = last === (POINT_GROUPS.test(language) ? '.' : ',');
  const isWhole = marks.length > 1 ? marks[0] === last : isGroupMark && /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(text);
  const point = last && !isWhole ? text.lastIndexOf(last) : text.length;
  return Number(`${text.slice(0, point).replace(/[.,]/g, '')}.${text.slice(point + 1)}0`);
}

function valueAt(text: string, match: RegExpExecArray, language: string): number {
  const suffix = /^(k|K|M|bn)(?![\p{L}\d])/u.exec(text.slice(match.index + match[0].length))?.[1] ?? '';
  return Number((toNumber(match[0], language) * (MULTIPLIERS[suffix] ?? 1)).toPrecision(15));
}

/** The first number in a text. */
export function readNumber(text: string, language = ''): number | undefined {
  const [match] = text.matchAll(NUMBER);
  return match && valueAt(text, match, language);
}

const SIGNS = new Map(
  Object.entries({
    US$: 'USD',
    CA$: 'CAD',
    AU$: 'AUD',
    NZ$: 'NZD',
    HK$: 'HKD',
    MX$: 'MXN',
    C$: 'CAD',
    A$: 'AUD',
    S$: 'SGD',
    R$: 'BRL',
    $: 'USD',
    '£': 'GBP',
    '€': 'EUR',
    '¥': 'JPY',
    円: 'JPY',
    元: 'CNY',
    '₹': 'INR',
    '₩': 'KRW',
    '₽': 'RUB',
    '₺': 'TRY',
    '₪': 'ILS',
    zł: 'PLN',
    Kč: 'CZK',
  }),
);
/** A bare sign on a site of one of these countries is that country's own money. */
const LOCAL_MONEY = new Map(
  Object.entries({ $ca: 'CAD', $au: 'AUD', $nz: 'NZD', $sg: 'SGD', $hk: 'HKD', $mx: 'MXN', '¥cn': 'CNY' }),
);
const CODES = new Set(Intl.supportedValuesOf('currency'));
const CURRENCY = `([A-Z]{3}(?![A-Za-z])|${[...SIGNS.keys()].join('|').replaceAll('$', '\\$')})`;
const [BEFORE, AFTER] = [new RegExp(`(?<![A-Za-z])${CURRENCY}\\s?$`), new RegExp(`^(?:k|K|M|bn)?\\s?${CURRENCY}`)];

export interface Price extends JsonObject {
  amount: number;
  currency?: string;
}

/** The first amount of money in a text, or else its first number. `country` is the last part of the site's name. */
export function readPrice(text: string, language = '', country = ''): Price | undefined {
  for (const match of text.matchAll(NUMBER)) {
    const end = match.index + match[0].length;
    const before = BEFORE.exec(text.slice(Math.max(0, match.index - 5), match.index))?.[1] ?? '';
    const tail = text.slice(end, end + 8);
    // In "2 $5", the sign belongs to the next number.
    const after = /^\s\D{1,3}\d/.test(tail) && !/^\s\S+\s/.test(tail) ? '' : (AFTER.exec(tail)?.[1] ?? '');
    const sign = SIGNS.has(before) ? before : after;
    const currency =
      [before, after].find((code) => CODES.has(code)) ?? LOCAL_MONEY.get(sign + country) ?? SIGNS.get(sign);
    if (currency) return { amount: valueAt(text, match, language), currency };
  }
  const amount = readNumber(text, language);
  return amount === undefined ? undefined : { amount };
}

export const looksLikePrice = (text: string): boolean =>
  text.length < 40 && /\d/.test(text) && readPrice(text)?.currency !== undefined;

export const numbersIn = (text: string, language: string): number[] =>
  [...text.matchAll(NUMBER)].map((match) => valueAt(text, match, language));
