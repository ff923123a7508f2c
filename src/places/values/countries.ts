import { tryParseUrl } from '../../core/index.js';
import type { Address } from '../place.js';
import { isRegionOf } from './regions.js';
import { keyOf, spellings } from './words.js';

const COMMON_NAMES = spellings(`US=USA,UnitedStates,UnitedStatesofAmerica CA=CAN,Canada AU=AUS,Australia
  GB=UK,GBR,UnitedKingdom,GreatBritain,England,Scotland,Wales,NorthernIreland DE=DEU,GER,Germany,Deutschland
  FR=FRA,France AT=AUT,Austria,Österreich CH=CHE,Switzerland,Schweiz,Suisse BE=BEL,Belgium,Belgique,België
  NL=NLD,Netherlands,Nederland ES=ESP,Spain,España IT=ITA,Italy,Italia IE=IRL,Ireland NZ=NZL,NewZealand MX=MEX,México`);

let worldNames: Map<string, string> | undefined;

function loadWorldNames(): Map<string, string> {
  const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
  // Retired codes, such as DD, have the name of today's country.
  const codes = letters
    .flatMap((first) => letters.map((second) => first + second))
    .filter((code) => new Intl.Locale('und', { region: code }).region === code);
  const names = new Map<string, string>();
  for (const language of ['en', 'de', 'fr']) {
    const display = new Intl.DisplayNames(language, { type: 'region', fallback: 'none' });
    for (const code of codes) if (display.of(code)) names.set(keyOf(display.of(code)), code);
  }
  return names;
}

/** A country that often ends an address. Two letters there are more likely a state. */
export const isCommonCountry = (text: string): boolean =>
  COMMON_NAMES.has(keyOf(text)) && (text.length > 2 || /^(US|UK|GB|AU|FR)$/.test(text));

/** The two letters for a country's name or code. */
export function countryCode(text = ''): string | undefined {
  const key = keyOf(text);
  if (!key) return undefined;
  if (COMMON_NAMES.has(key)) return COMMON_NAMES.get(key);
  if (/^[a-z]{2}$/i.test(text)) return text.toUpperCase();
  worldNames ??= loadWorldNames();
  return worldNames.get(key);
}

export const CANADIAN_POSTCODE = '[ABCEGHJ-NPRSTVXY]\\d[A-Z][ -]?\\d[A-Z]\\d';
export const BRITISH_POSTCODE = '[A-PR-UWYZ][A-HK-Y]?\\d[A-Z\\d]? ?\\d[ABD-HJLNP-UW-Z]{2}';
const IS_CANADIAN = new RegExp(`^${CANADIAN_POSTCODE}$`, 'i');
const IS_BRITISH = new RegExp(`^${BRITISH_POSTCODE}$`, 'i');

export const isPostalCode = (text: string): boolean =>
  /^\d{5}(-\d{4})?$|^\d{4}( ?[A-Z]{2})?$/.test(text) || IS_CANADIAN.test(text) || IS_BRITISH.test(text);

const LANGUAGE_HOMES = new Map(Object.entries({ de: 'DE', fr: 'FR', it: 'IT', nl: 'NL', es: 'ES' }));

/** The country that a page's address and language suggest. */
export function countryOfPage(url: string | undefined, language = ''): string | undefined {
  // Some countries sell their ending to anyone.
  const ending = /\.(?!io|co$|ai|me|tv|ly|cc|eu|fm|to)([a-z]{2})$/.exec(tryParseUrl(url ?? '')?.hostname ?? '')?.[1];
  const [, base = '', region] = /^([a-z]{2})(?:[-_]([a-z]{2})\b)?/.exec(language.toLowerCase()) ?? [];
  return countryCode(ending ?? region) ?? LANGUAGE_HOMES.get(base);
}

/** The country that an address's own form shows, else the hint. */
export function inferCountry({ street = '', region, postalCode = '' }: Address, hint?: string): string | undefined {
  if (IS_CANADIAN.test(postalCode)) return 'CA';
  if (IS_BRITISH.test(postalCode)) return 'GB';
  if (/^\d{4} ?[A-Z]{2}$/.test(postalCode)) return 'NL';
  const isAustralian = region === 'WA' && !postalCode ? hint === 'AU' : /^(\d{3,4})?$/.test(postalCode);
  if (isAustralian && isRegionOf('AU', region)) return 'AU';
  if (isRegionOf('US', region) && !/^(IT|ES|BR|MX|CH)$/.test(hint ?? '')) return 'US';
  if (!postalCode && isRegionOf('CA', region)) return 'CA';
  if (!/^\d{5}(-\d{4})?$/.test(postalCode)) return hint;
  if (/(stra(ß|ss)e|str\.?|weg|platz|allee|gasse|damm|ring|markt|ufer) ?\d+\S*$/i.test(street)) return 'DE';
  if (/(^|\d,? )(rue|chemin|allée|quai|cours|impasse|(avenue|place|boulevard|route) d)/i.test(street)) return 'FR';
  return hint && !/^(GB|CA|AU|AT|CH|BE|NL)$/.test(hint) ? hint : /^\d/.test(street) ? 'US' : undefined;
}

const POSTCODE_DIGITS = new Map(Object.entries({ US: 5, DE: 5, FR: 5, IT: 5, ES: 5, AU: 4 }));

/** Puts back the zeros that a spreadsheet or a JSON number lost. */
export function restoreZeros(postalCode: string, country = ''): string {
  const digits = postalCode.replace(/\.0+$/, '');
  if (country === 'US' && /^\d{7,9}$/.test(digits)) return digits.padStart(9, '0').replace(/\d{4}$/, '-$&');
  return /^\d{3,5}$/.test(digits) ? digits.padStart(POSTCODE_DIGITS.get(country) ?? 0, '0') : postalCode;
}
