import { isJsonObject, type Json, type JsonObject } from '../../core/index.js';
import { parseHtml, readableText } from '../../dom/index.js';
import { isCurrencyCode, type Locale, priceIn } from '../price/index.js';

export const listOf = (value: Json | undefined): Json[] =>
  value === undefined || value === null ? [] : [value].flat();
export const objectsOf = (value: Json | undefined): JsonObject[] => listOf(value).filter(isJsonObject);

/** The first of some properties that is set. Shops are careless with their case. */
export function propertyOf(node: JsonObject | undefined, ...names: string[]): Json | undefined {
  const keys = new Map(Object.keys(node ?? {}).map((key) => [key.toLowerCase().replace(/^.*[/:#]|[_-]/g, ''), key]));
  return names.map((name) => node?.[keys.get(name.toLowerCase()) ?? ''] ?? '').find((value) => value !== '');
}

const withoutMarkup = (text: string): string =>
  /&#?\w+;|<\/?[a-z]/.test(text) ? readableText(parseHtml(text)) : text.replace(/\s+/g, ' ').trim();

export function toText(value: Json | undefined): string | undefined {
  const [first] = listOf(value);
  if (isJsonObject(first)) return toText(propertyOf(first, 'name', '@value'));
  const text = typeof first === 'string' || typeof first === 'number' ? String(first) : '';
  // Some shops escape their text twice.
  const plain = withoutMarkup(withoutMarkup(text));
  return /^(|null|undefined|none|n\/a|-)$/i.test(plain) ? undefined : plain;
}

/** A price above zero. Data is meant to write it with a point, but often copies the page. */
export function toAmount(value: Json | undefined, locale: Locale): number | undefined {
  const [first] = listOf(value);
  if (isJsonObject(first))
    return toAmount(propertyOf(first, 'value', 'amount', '@value', 'price', 'current', 'now', 'sales'), locale);
  const text = toText(first) ?? '';
  const isPlain = /^\d+(\.\d+)?$/.test(text) && (typeof first === 'number' || !/^\d{1,3}\.\d{3}$/.test(text));
  const amount = isPlain ? Number(text) : priceIn(text, locale)?.amount;
  return amount && amount > 0 ? Number(amount.toFixed(4)) : undefined;
}

export function toCurrency(value: Json | undefined): string | undefined {
  const code = toText(value)?.toUpperCase().replace('RUR', 'RUB') ?? '';
  return isCurrencyCode(code) ? code : undefined;
}

/** A barcode's number, if its check digit is right. */
export function toGtin(value: Json | undefined): string | undefined {
  const digits = toText(value)?.replace(/[\s-]/g, '') ?? '';
  const sum = [...digits].reverse().reduce((total, digit, place) => total + Number(digit) * (place % 2 ? 3 : 1), 0);
  return /^(\d{8}|\d{12,14})$/.test(digits) && sum > 0 && sum % 10 === 0 ? digits : undefined;
}

/** An identifier, without a label such as `sku:`. */
export function toCode(value: Json | undefined): string | undefined {
  const code = toText(value)?.replace(/^(?:\p{L}[\p{L} .]{1,20}: ?|#)/u, '');
  return code && code.length <= 50 && !/^(0|true|false)$|^\/\/|[{}]/.test(code) ? code : undefined;
}

const AVAILABILITIES = new Map(
  Object.entries({
    InStock: 'true yes available availablefororder',
    OutOfStock: 'false no oos unavailable notavailable notinstock nostock',
    PreOrder: 'pending',
    SoldOut: '',
    BackOrder: 'onbackorder',
    Discontinued: '',
    LimitedAvailability: 'lowstock',
    InStoreOnly: '',
    OnlineOnly: '',
    PreSale: '',
    MadeToOrder: '',
  }).flatMap(([name, others]) => [name.toLowerCase(), ...(others.match(/\S+/g) ?? [])].map((key) => [key, name])),
);

/** Schema.org's name for an availability, from that name in any spelling. */
export function toAvailability(value: Json | undefined): string | undefined {
  const [first] = listOf(value);
  const text = String(isJsonObject(first) ? (first['@id'] ?? toText(first)) : first);
  return AVAILABILITIES.get(text.toLowerCase().replace(/^.*[/:]|[^a-z]/g, ''));
}

export const isSoldOut = (availability: string | undefined): boolean =>
  /^(OutOfStock|SoldOut|Discontinued)$/.test(availability ?? '');

function pairsOf(text: string): Set<string> {
  const letters = text
    .slice(0, 300)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '');
  return new Set(Array.from({ length: letters.length - 2 }, (_, index) => letters.slice(index, index + 3)));
}

/** How alike two names are, from 0 to 1. One that is a good part of the other, as of a page's title, comes close to 1. */
export function likeness(one: string, other: string): number {
  const [a, b] = [pairsOf(one), pairsOf(other)];
  const shared = [...a].filter((pair) => b.has(pair)).length;
  if (shared === 0) return Number(one !== '' && one === other);
  return (shared / Math.min(a.size, b.size)) * (shared / Math.max(a.size, b.size)) ** 0.3;
}
