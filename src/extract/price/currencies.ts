import { groupMarkOf } from '../numbers.js';
import type { Locale } from './locale.js';

/** Each currency, then the signs that are its alone. */
const OWN_SIGNS = `USD US$ U$S $US|CAD CA$ C$ CAN$ CDN$ $CA|AUD AU$ A$ $AU|NZD NZ$|HKD HK$|MXN MX$ Mex$|SGD S$ SG$|BRL R$
  |TWD NT$|DOP RD$|UYU $U|ARS AR$|EUR € euro euros eur евро|GBP £ ￡|JPY 円 JP¥|CNY RMB CN¥|INR ₹|KRW ₩ ￦ 원
  |RUB ₽|BYN б.р бел.руб|UAH ₴ грн|KZT ₸ тг тенге|TRY ₺ TL|ILS ₪ ש"ח ש״ח NIS|PLN zł zl|CZK Kč|HUF Ft|RON lei|BGN лв|RSD din дин
  |HRK kn|MKD ден|BAM KM|CHF SFr Fr|THB ฿ บาท|VND ₫ đ VNĐ|IDR Rp|MYR RM|PHP ₱ Php|BDT ৳ Tk|NGN ₦|KES KSh|GHS GH₵ ₵|GEL ₾
  |AZN ₼|AMD ֏|MNT ₮|CRC ₡|PYG ₲ Gs|PEN S/|AED د.إ درهم Dhs|SAR ر.س ريال SR|EGP ج.م جنيه E£|KWD د.ك KD|IRR ﷼`;
/** Signs that several currencies share, each by the country of the site. With no other hint, `*` is meant. */
const SHARED_SIGNS = {
  '$ ＄': '*:USD us:USD ca:CAD au:AUD nz:NZD sg:SGD hk:HKD mx:MXN ar:ARS cl:CLP co:COP tw:TWD uy:UYU',
  '¥ ￥': '*:JPY jp:JPY cn:CNY',
  元: '*:CNY cn:CNY tw:TWD hk:HKD',
  kr: 'se:SEK no:NOK dk:DKK is:ISK',
  'Rs ₨': '*:INR in:INR pk:PKR lk:LKR np:NPR',
  'руб рублей р': '*:RUB ru:RUB by:BYN',
  R: '*:ZAR za:ZAR',
  ',- .- :- ,– .–': 'se:SEK no:NOK dk:DKK cz:CZK ch:CHF nl:EUR de:EUR at:EUR be:EUR',
};
/** In capitals before a number, these are more often words or makers than money. */
const UNLIKELY_CODES =
  /^(ALL|TOP|CUP|AMD|SOS|BOB|PEN|GEL|MOP|MAD|BAM|RON|TRY|PHP|SSP|SRD|SVC|CVE|MVR|STN|TMT|ERN|X..)$/;
const CODES = new Set(Intl.supportedValuesOf('currency'));

const words = (text: string): string[] => text.trim().split(/\s+/);
const BY_SIGN = new Map<string, Map<string, string>>([
  ...OWN_SIGNS.split('|')
    .map(words)
    .flatMap(([code = '', ...signs]) => signs.map((sign) => [sign, new Map([['*', code]])] as const)),
  ...Object.entries(SHARED_SIGNS).flatMap(([signs, owners]) => {
    const byCountry = new Map(words(owners).map((owner) => owner.split(':') as [string, string]));
    return words(signs).map((sign) => [sign, byCountry] as const);
  }),
]);
for (const [sign, owners] of [...BY_SIGN]) {
  if (!/^\p{L}{2,}$/u.test(sign) || /^(din|kn|Ft|Fr|Gs|Rp|Tk|Php)$/.test(sign)) continue;
  for (const cased of [sign.toUpperCase(), sign.charAt(0).toUpperCase() + sign.slice(1)])
    if (!BY_SIGN.has(cased)) BY_SIGN.set(cased, owners);
}

/** Letters that stand for money only where that money is used. Elsewhere they are feet, kilometres or a model's name. */
const LOCAL_ONLY = /^(R|RM|SR|KM|KD|TL|Ft|Fr|Gs|Tk|kn|din|Php|S\/|р)$/;

const SIGN = [...BY_SIGN.keys()]
  .sort((a, b) => b.length - a.length)
  .map((sign) => sign.replace(/[$.]/g, '\\$&'))
  .join('|');
/** A letter of a script that sets its words apart. */
export const LETTER = '[\\p{sc=Latin}\\p{sc=Cyrillic}]';
/** A sign or code, but not the start or end of a longer word. */
const WHOLE_SIGN = `(?:(?<!${LETTER})|(?!${LETTER}))(?<sign>${SIGN}|[A-Z]{3})(?:(?!${LETTER})|(?<!${LETTER}))`;
export const SIGN_BEFORE = new RegExp(`${WHOLE_SIGN}[.:]?(?<gap>\\s?)$`, 'u');
// In "1.299,- €" the dash stands for the cents. With no other sign, it is one itself.
export const SIGN_AFTER = new RegExp(
  `^(?:[,.][-–]{1,2}(?=\\s?(?:\\p{Sc}|kr|Kč|EUR|CHF))|(?:k|K|M|bn)??)(?<gap>\\s?)${WHOLE_SIGN}`,
  'u',
);

export const isCurrencyCode = (code: string): boolean => CODES.has(code);

function regionOf({ language }: Locale): string {
  try {
    return language ? (new Intl.Locale(language).maximize().region?.toLowerCase() ?? '') : '';
  } catch {
    return '';
  }
}

/** A currency's code starts with its country's. */
const isAtHome = (code: string, locale: Locale): boolean =>
  locale.currencies?.includes(code) || [locale.country, regionOf(locale)].includes(code.slice(0, 2).toLowerCase());

/** The ISO 4217 code of a sign, '' if it is money of an unknown kind, or undefined if it is no money here. */
export function currencyOf(sign: string, number: string, locale: Locale): string | undefined {
  const hasCents = /[.,٫]\d\d$/.test(number);
  const owners = BY_SIGN.get(sign);
  if (!owners)
    return CODES.has(sign) && (hasCents || !UNLIKELY_CODES.test(sign) || isAtHome(sign, locale)) ? sign : undefined;
  const stated = [...new Set(owners.values())].filter((code) => locale.currencies?.includes(code));
  // `.co` is used everywhere, so only a page's language can say that it is Colombian.
  const country = locale.country === 'co' && !locale.language?.startsWith('es') ? '' : (locale.country ?? '');
  const code =
    (stated.length === 1 ? stated[0] : undefined) ??
    owners.get(country) ??
    (owners.size > 1 ? owners.get(regionOf(locale)) : undefined) ??
    owners.get('*') ??
    '';
  const isUnplaced = !locale.language && !locale.country && /\d{3}/.test(number) && sign.length > 1;
  return !LOCAL_ONLY.test(sign) || hasCents || isUnplaced || isAtHome(code, locale) ? code : undefined;
}

/** The marks that set thousands apart in "1.234" or "1,234" of a currency. Few prices have three decimals. */
export function groupMarksOf(currency: string | undefined, { language = '' }: Locale): string {
  const usual = groupMarkOf(language);
  if (currency === undefined) return language ? usual : '.,';
  if (/^(KWD|BHD|OMR|JOD|TND)$/.test(currency)) return '';
  if (/^(USD|GBP|CAD|AUD|NZD|CHF)$/.test(currency)) return `,${usual}`;
  return currency === 'EUR' && usual === '.' ? usual : '.,';
}
