import type { JsonObject } from '../../core/index.js';
import type { ElementNode } from '../../dom/index.js';
import { amountsIn } from './amounts.js';
import { choosePrices } from './choose.js';
import { type Line, lineOf, plainDigits } from './line.js';
import type { Locale } from './locale.js';
import { type Mention, mentionsIn } from './mentions.js';
import { isConcealed } from './roles.js';

export { choosePrices } from './choose.js';
export { isCurrencyCode } from './currencies.js';
export { elementAt, type Line, lineOf } from './line.js';
export { type Locale, localeOf } from './locale.js';
export { type Mention, mentionsIn } from './mentions.js';
export { isConcealed, namesOf } from './roles.js';

export interface Price extends JsonObject {
  amount: number;
  /** ISO 4217. */
  currency?: string;
}

export interface Prices {
  /** What one costs now. */
  price?: Price;
  /** A struck-out or former price. */
  regularPrice?: Price;
}

type Priced = string | ElementNode;

const toLine = (input: Priced): Line =>
  typeof input === 'string'
    ? {
        text: plainDigits(input)
          .replace(/[^\S\n]+/g, ' ')
          .replace(/ ?\n\s*/g, '\n'),
        pieces: [],
      }
    : lineOf(input);
const mentionsOf = (input: Priced, locale: Locale, line = toLine(input)) =>
  mentionsIn(line, locale, typeof input === 'string' ? undefined : input);
const toPrice = (found: { amount: number; currency?: string } | undefined): Price | undefined =>
  found && { amount: found.amount, ...(found.currency && { currency: found.currency }) };

/** Themes keep the prices of other variants and states ready, unseen. They count only if no other is shown. */
export function shownMentions(input: Priced, locale: Locale): Mention[] {
  const shown = typeof input === 'string' ? [] : mentionsIn(lineOf(input, isConcealed), locale, input);
  return shown.some(({ isInProse }) => !isInProse) ? shown : mentionsOf(input, locale);
}

/** The prices of the item that a text or an element describes. A saving, or the cost of delivery, is neither. */
export function pricesIn(input: Priced, locale: Locale = {}): Prices {
  const { current, regular } = choosePrices(shownMentions(input, locale));
  return { price: toPrice(current), regularPrice: toPrice(regular) };
}

/** For what is known to hold a price: the one to pay, or else its first amount of money, or else its first number. */
export function priceIn(input: Priced, locale: Locale = {}): Price | undefined {
  const line = toLine(input);
  const mentions = mentionsOf(input, locale, line);
  return toPrice(choosePrices(mentions).current ?? mentions[0] ?? amountsIn(line.text, locale)[0]);
}

export const looksLikePrice = (text: string): boolean =>
  text.length < 40 &&
  /\d/.test(text) &&
  amountsIn(toLine(text).text, {}).some(({ currency }) => currency !== undefined);
