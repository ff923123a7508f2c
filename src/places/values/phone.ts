import { createRequire } from 'node:module';
import type { CountryCode, PhoneNumber } from 'libphonenumber-js/max';

let library: typeof import('libphonenumber-js/max') | undefined;

const KEYPAD = '22233344455566677778889999';
const VANITY = /^((?:\+?1[-. ]?)?\(?\d{3}\)?[-. ]?)([A-Z\d][A-Z\d-]{6,12})$/;
const MIN_NATIONAL_DIGITS = 6;

/** Anything shaped like a phone number. Only parsing tells whether it is one. */
export const PHONE_SHAPE =
  /(?<![\p{L}\d$£€#+/.-])(?:(?:\+?1[ .-]?)?(?:\([2-9]\d\d\) ?|[2-9]\d\d[.-])\d{3}[.-]\d{4}|(?:\+ ?|\(\+?)?\d(?:(?:[ \t]?[.\-–‑/()][ \t]?|\)[ \t]?-|[ \t])?\d){5,16})(?![\d:])/gu;

export function dialLetters(text: string): string {
  const [, start, word = ''] = VANITY.exec(text) ?? [];
  if (!start || !/[A-Z]{3}/.test(word)) return text;
  const digits = word.replace(/[A-Z]/g, (letter) => KEYPAD[letter.charCodeAt(0) - 65] ?? '');
  return start + digits.replaceAll('-', '').slice(0, 7);
}

/** Parses the first number in a text. `country` is where it would be dialled from. */
export function parsePhone(written: string, country?: string): PhoneNumber | undefined {
  // Required rather than imported: callers are synchronous, and its tables are slow to load.
  library ??= createRequire(import.meta.url)('#phones') as NonNullable<typeof library>;
  const { parsePhoneNumberFromString: parse, isSupportedCountry } = library;
  const plain = dialLetters(written.slice(0, 200).replace(/\s/g, ' ').replace(/\.0$/, '').trim());
  const text = plain.replace(/^00(?=[1-9])/, '+').replace(/^\(\+(\d+)\)/, '+$1');
  const [first = text] = text.match(PHONE_SHAPE) ?? [];
  const home = country && isSupportedCountry(country) ? (country as CountryCode) : undefined;
  const readings = [parse(first, home ?? 'US'), /^[1-9]\d{10,}$/.test(first) ? parse(`+${first}`) : undefined];
  return (
    readings.find((phone) => phone?.isValid()) ??
    readings.find((phone) => phone?.isPossible() && phone.nationalNumber.length >= MIN_NATIONAL_DIGITS)
  );
}

/** E.164, or the text itself when it has the digits of a number but cannot be one. */
export const toE164 = (text: string, country?: string): string | undefined =>
  (parsePhone(text, country) ?? parsePhone(text.split(/(?<=[\d ]{9}) \/ /)[0] ?? '', country))?.number ??
  (text.replace(/\D/g, '').length >= 3 ? text : undefined);

/** As people in its country write it, such as `(206) 555-0110`. */
export function toNational(phone: string): string {
  return (phone.startsWith('+') && parsePhone(phone)?.formatNational()) || phone;
}

/** Whether a number belongs to no one town, as a call centre's does. */
export const isNationalLine = (phone: string): boolean =>
  /^(TOLL_FREE|SHARED_COST|PREMIUM_RATE|UAN)$/.test(parsePhone(phone)?.getType() ?? '');
