import type { Place } from '../place.js';
import { dialLetters } from '../values/phone.js';
import { keyOf } from '../values/words.js';
import type { StorePage } from './store-page.js';

/** Data in a script is left out, since the script usually draws it. */
const FOR_SEARCH_ENGINES = /^(json-ld|microdata|rdfa|meta|open-?graph)$/;
/** A number's last digits are the same in every way of writing it. */
const TELLING_DIGITS = 7;

const texts = new WeakMap<StorePage, string>();

function textOf(page: StorePage): string {
  const dialled = (text: string): string => text.replace(/\(?\d{3}\)?[-. ][A-Z\d-]{7,12}/g, dialLetters);
  const text = texts.get(page) ?? page.lines.map((line) => keyOf(dialled(line.text))).join('');
  texts.set(page, text);
  return text;
}

/** Notes the street and phone that a page tells search engines but not its visitors. */
export function withUnseen(place: Place, page: StorePage, isAddressShown: boolean): Place {
  const isHidden = (field: 'street' | 'phone', key: string): boolean =>
    FOR_SEARCH_ENGINES.test(place.sources[field] ?? '') &&
    !place.conflicts.some((conflict) => conflict.field === field) &&
    !textOf(page).includes(key);
  const unseen = [
    ...(!isAddressShown && isHidden('street', keyOf(place.street)) ? ['street'] : []),
    ...(isHidden('phone', keyOf(place.phone).slice(-TELLING_DIGITS)) ? ['phone'] : []),
  ];
  return unseen.length > 0 ? { ...place, unseen } : place;
}
