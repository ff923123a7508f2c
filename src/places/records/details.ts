import { squash, withoutControls } from '../../core/index.js';
import type { Address, Details, Geo } from '../place.js';
import { parseAddress } from '../values/address.js';
import { countryCode, inferCountry, restoreZeros } from '../values/countries.js';
import { parsePhone, toE164 } from '../values/phone.js';
import { keyOf } from '../values/words.js';
import type { Slot } from './keys.js';

/** A store's values as they were written. */
export type Slots = Partial<Record<Slot, string>>;

const tidy = (text = ''): string | undefined =>
  squash(withoutControls(text)).replace(/^[, ]+|[, ]+$/g, '') || undefined;

function geoOf({ latitude, longitude, point = '' }: Slots): Geo | undefined {
  const pair = latitude && longitude ? [latitude, longitude] : (point.match(/-?\d+\.\d+/g) ?? []);
  const [north = Number.NaN, east = Number.NaN] = pair.map((text) => Number(text.replace(',', '.').replace('−', '-')));
  const isOnEarth = Math.abs(north) <= 90 && Math.abs(east) <= 180 && (north !== 0 || east !== 0);
  return isOnEarth ? { latitude: north, longitude: east } : undefined;
}

/** Drops the town and region from the end of a street field that repeats them. */
function withoutTown(street: string, { city, region }: Slots): string {
  const parts = street.split(',');
  while (parts.length > 1 && [city, region].some((name) => name && keyOf(name) === keyOf(parts.at(-1)))) parts.pop();
  return parts.join(',');
}

/** For finding whole words, so that the unit #4 is seen in "Ste 4", but not in "490 Oak St". */
function inWords(line: string): string {
  const words =
    line.replace(/(?:\b(?:suite|ste|unit|apt)(?![a-z])[. ]{0,2}#?|#)/gi, ' unit ').match(/[\p{L}\p{M}]+|\p{N}+/gu) ??
    [];
  return ` ${words.map((word) => `${keyOf(word)} `).join('')}`;
}

function addressOf(slots: Slots): Address {
  const written = slots.street ?? slots.address ?? '';
  // A street field often holds the whole address.
  const isComplete = slots.city && slots.postalCode && !written.includes(slots.postalCode);
  const unit = slots.street2?.replace(/^(?=\d+[a-z]?$|[a-z]\d*$)/i, 'Suite ');
  const lines = [written, unit, slots.street3, slots.street4, slots.street5];
  const inFull = [...lines, slots.city ?? slots.postalCode].filter(Boolean).join('\n');
  const whole = isComplete
    ? undefined
    : (parseAddress(written) ?? parseAddress(inFull) ?? parseAddress(slots.address ?? ''));
  const city = whole && !parseAddress(written) ? whole.city : (slots.city ?? whole?.city);
  const rest = lines.slice(1).filter((line) => line && !inWords(whole?.street ?? written).includes(inWords(line)));
  const street = whole
    ? [whole.street, ...(parseAddress(written) ? rest : [])]
    : [withoutTown(written, slots), ...rest];
  return {
    street: tidy(
      street
        .filter(Boolean)
        .join(', ')
        .replace(/[ ,]*\n\s*/g, ', '),
    ),
    city: tidy(city),
    region: tidy(slots.region ?? whole?.region),
    postalCode: tidy(slots.postalCode?.includes(',') ? whole?.postalCode : (slots.postalCode ?? whole?.postalCode)),
    country: countryCode(slots.country) ?? whole?.country,
  };
}

function withHouseNumber({ street = '', country = '' }: Address, number: string): string {
  if (street.split(/[ ,]+/).includes(number)) return street;
  const isAfter = /^(DE|AT|CH|NL|BE|IT|ES|DK|SE|NO|PL)$/.test(country);
  return isAfter ? street.replace(/,|$/, ` ${number}$&`) : `${number} ${street}`;
}

/** Puts written values into their standard forms. `countryHint` serves when they do not show their country. */
export function toDetails(slots: Slots, countryHint?: string): Details {
  const address = addressOf(slots);
  const dialled = slots.phone?.startsWith('+') ? parsePhone(slots.phone)?.country : undefined;
  const numbered = { ...address, street: [address.street, slots.houseNumber].join(' ').trim() };
  address.country ??= inferCountry(numbered, dialled ?? countryHint);
  if (address.street && slots.houseNumber)
    address.street = withHouseNumber(address, slots.houseNumber.replaceAll('$', ''));
  if (address.postalCode)
    address.postalCode = restoreZeros(address.postalCode.replace(/^(DE?|FR?|AT?|CH)-(?=\d{4})/, ''), address.country);
  return {
    name: tidy(slots.name),
    ...address,
    phone: slots.phone && toE164(squash(slots.phone), address.country),
    hours: slots.hours,
    geo: geoOf(slots),
    code: tidy(slots.code),
    url: slots.url,
  };
}
