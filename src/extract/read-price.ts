import { usageError } from '../core/index.js';
import { Element, nodeOf, treeOf } from '../select/index.js';
import { isCurrencyCode, localeOf, type Prices, priceIn, pricesIn } from './price/index.js';

export interface PriceOptions {
  /** Such as `de` or `en-CA`. It settles `1.234`, and whose money `$` or `kr` is. */
  language?: string;
  /** ISO 4217. What a shared sign, or no sign, stands for. */
  currency?: string;
}

/** The price to pay and the former price in a text, or in an element, whose markup and page say more than its text. */
export function readPrice(input: string | Element, { language, currency }: PriceOptions = {}): Prices {
  if (typeof input !== 'string' && !(input instanceof Element))
    throw usageError('readPrice() takes a text or an element of a page.');
  if (language !== undefined && typeof language !== 'string')
    throw usageError('The option "language" must be a code such as de or en-CA.');
  if (currency !== undefined && !isCurrencyCode(currency))
    throw usageError('The option "currency" must be an ISO 4217 code such as EUR.');
  const locale = {
    ...(typeof input !== 'string' && localeOf(treeOf(input))),
    ...(language && { language }),
    ...(currency && { currencies: [currency] }),
  };
  const node = typeof input === 'string' ? undefined : nodeOf(input);
  const priced = node ? (node.kind === 'element' ? node : node.text) : String(input);
  const found = pricesIn(priced, locale);
  const isBareNumber = /^\s*\d[\d\s.,']*$/.test(typeof input === 'string' ? input : input.text);
  const price = found.price ?? (isBareNumber && !found.regularPrice ? priceIn(priced, locale) : undefined);
  const entries = Object.entries({ price, regularPrice: found.regularPrice });
  return Object.fromEntries(
    entries.flatMap(([name, one]) => (one ? [[name, currency && !one.currency ? { ...one, currency } : one]] : [])),
  );
}
