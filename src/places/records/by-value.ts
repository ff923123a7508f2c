import { parseAddress } from '../values/address.js';
import { isCommonCountry, isPostalCode } from '../values/countries.js';
import { isRegionOf } from '../values/regions.js';
import { streetLikeness } from '../values/street-shapes.js';
import type { Slots } from './details.js';
import type { Slot } from './keys.js';

const isPhone = (text: string): boolean =>
  /^\+?[\d(][\d ()./-]{8,20}$/.test(text) && !/^\d{4}-\d\d-|^\d+\.\d+$/.test(text);
const isRegion = (text: string): boolean =>
  /^[A-Z]{2,3}$/.test(text) && (['US', 'CA', 'AU'] as const).some((country) => isRegionOf(country, text));
const isDegrees = (text: string): boolean => /^-?\d{1,3}\.\d{3,}$/.test(text);
const isWords = (text: string): boolean => /^\p{Lu}[^<>/_]{1,70}$/u.test(text);

/** Fills the slots that no key named from values whose keys say nothing, such as `f1` or a place in a list. */
export function fillByValue(slots: Slots, unnamed: string[]): void {
  const values = unnamed.filter((text) => text.length < 200);
  let lastTaken = 0;
  function take(slot: Slot, test: (text: string) => boolean, from = 0): void {
    const index = slots[slot] ? -1 : values.findIndex((text, at) => at >= from && text !== '' && test(text));
    if (index < 0) return;
    slots[slot] = values[index];
    values[index] = '';
    lastTaken = index;
  }
  if (!slots.street && !slots.address) {
    take('address', (text) => /\d/.test(text) && parseAddress(text) !== undefined);
    if (!slots.address) take('street', (text) => /\d/.test(text) && streetLikeness(text) === 2);
    if (!slots.street && !slots.address) return;
    const afterStreet = lastTaken;
    if (slots.street) {
      take('postalCode', isPostalCode, afterStreet);
      take('region', isRegion);
      take('country', isCommonCountry);
      take('city', (text) => isWords(text) && !/\d/.test(text), afterStreet);
    }
    take('name', isWords);
    take('phone', isPhone);
    take('latitude', isDegrees);
    take('longitude', isDegrees);
  }
  // Bare digits beside named fields are more often an id or a time than a phone.
  take('phone', (text) => isPhone(text) && /\D/.test(text));
}
