import { NUMBER, valueAt } from '../numbers.js';
import { currencyOf, groupMarksOf, isCurrencyCode, SIGN_AFTER, SIGN_BEFORE } from './currencies.js';
import type { Locale } from './locale.js';

/** A number in a text, with the sign that belongs to it. */
export interface Amount {
  amount: number;
  /** ISO 4217; '' for a sign that could be several currencies; undefined for a bare number. */
  currency: string | undefined;
  /** Where its digits start. `start` and `end` take in the sign. */
  at: number;
  start: number;
  end: number;
}

interface Sign {
  written: string;
  currency: string;
  /** How far it is set from its number: 0 for not at all, up to 3 for on another line. */
  distance: number;
  length: number;
}

const SIGN_REACH = 12;
const distanceOf = (gap: string): number => ['', ' ', '\t', '\n'].indexOf(gap);
const endOf = (match: RegExpExecArray): number => match.index + match[0].length;

function toSign(found: RegExpExecArray | null, number: string, locale: Locale): Sign | undefined {
  const { sign: written = '', gap = '' } = found?.groups ?? {};
  const currency = found ? currencyOf(written, number, locale) : undefined;
  return found && currency !== undefined
    ? { written, currency, distance: distanceOf(gap), length: found[0].length }
    : undefined;
}

function signBefore(match: RegExpExecArray, from: number, locale: Locale): Sign | undefined {
  const head = match.input.slice(Math.max(from, match.index - SIGN_REACH), match.index);
  const sign = toSign(SIGN_BEFORE.exec(head), match[0], locale);
  return sign && /^[,.:]/.test(sign.written) ? undefined : sign;
}

const signAfter = (match: RegExpExecArray, locale: Locale): Sign | undefined =>
  toSign(SIGN_AFTER.exec(match.input.slice(endOf(match), endOf(match) + SIGN_REACH)), match[0], locale);

/** What a sign between two numbers is: the first one's, the next one's as in "2 $5", or the point in "19€99". */
function ownerOf(sign: Sign, match: RegExpExecArray, next: RegExpExecArray, hasLeading: boolean, locale: Locale) {
  const end = endOf(match) + sign.length;
  const distance = next.index - end < 3 ? distanceOf(match.input.slice(end, next.index).replace(/^[.:]/, '')) : -1;
  if (distance < 0 || /^[,.:]/.test(sign.written)) return 'first';
  if (hasLeading) return distance <= sign.distance && !isCurrencyCode(sign.written) ? 'next' : 'first';
  // A title may end in a number, just before two prices.
  const leads = /[$£¥₹]/.test(sign.written);
  if (distance === 0 && sign.distance >= (leads ? 2 : 3)) return 'next';
  if (signAfter(next, locale)) return 'first';
  const mayBeCents = sign.written === '€' && /^\d\d$/.test(next[0]) && !/[.,٫]\d\d?$/.test(match[0]);
  if (mayBeCents && sign.distance === 0 && (distance === 0 || (distance === 1 && endOf(next) === match.input.length)))
    return 'point';
  return distance < sign.distance || (distance === sign.distance && leads) ? 'next' : 'first';
}

/** Every number in a text, in order. */
export function amountsIn(text: string, locale: Locale): Amount[] {
  const amounts: Amount[] = [];
  const matches = [...text.matchAll(NUMBER)];
  let end = 0;
  for (const [index, match] of matches.entries()) {
    if (match.index < end) continue;
    const [leading, after, next] = [signBefore(match, end, locale), signAfter(match, locale), matches[index + 1]];
    const owner = after && next ? ownerOf(after, match, next, leading !== undefined, locale) : 'first';
    // Only a code adds to a sign that came first, as in "$20 CAD".
    const adds = after && (!leading || (isCurrencyCode(after.written) && after.distance < 3));
    const trailing = adds && owner !== 'next' ? after : undefined;
    const currency = (trailing ?? leading)?.currency;
    const cents = owner === 'point' ? next : undefined;
    const amount = valueAt(text, match, groupMarksOf(currency, locale)) + Number(cents?.[0] ?? 0) / 100;
    end = cents ? endOf(cents) : endOf(match) + (trailing?.length ?? 0);
    amounts.push({
      amount: Number(amount.toPrecision(15)),
      currency,
      at: match.index,
      start: match.index - (leading?.length ?? 0),
      end,
    });
  }
  return amounts;
}
