import { tryParseUrl } from '../../core/index.js';
import { type Details, fieldText, type Geo, type PlaceField } from '../place.js';
import { type IsBrand, isSameName } from './name.js';
import { regionKey } from './regions.js';
import { cityKey, compareStreets } from './street.js';
import { keyOf } from './words.js';

/** Two pins this close mark one door. */
const SAME_SPOT_METRES = 100;

export const codeKey = (code = ''): string => keyOf(code.replace(/\.0$/, '')).replace(/^0+(?=.)/, '');

/** Leaves out the +4 of a ZIP code and any leading zeros. */
export const postalKey = (postalCode = ''): string =>
  keyOf(postalCode.replace(/^[A-Z]{1,2}-(?=\d{4})/, '').replace(/^(\d{5})[-– ]?\d{4}$/, '$1')).replace(/^0+/, '');

/** Equal for the addresses of one page, whatever their scheme, `www.`, last slash or tracking. */
export function urlKey(url = ''): string {
  const parsed = tryParseUrl(url.includes('://') ? url : `https://${url}`);
  if (!parsed) return url;
  const query = [...parsed.searchParams].filter(([name]) => !/^(utm_|y_source|gclid|cid$)/.test(name));
  const path = parsed.pathname.replace(/(\/index)?(\.html?)?\/?$/, '');
  return `${parsed.host.replace(/^www\./, '')}${path}${query.length > 0 ? `?${new URLSearchParams(query)}` : ''}`.toLowerCase();
}

export function metresBetween(a: Geo, b: Geo): number {
  const east = (a.longitude - b.longitude) * Math.cos((a.latitude * Math.PI) / 180);
  return Math.hypot(a.latitude - b.latitude, east) * 111_200;
}

/** "Frankfurt" is "Frankfurt am Main", "Köln" is "Köln-Ehrenfeld", and "Lyon" is "Lyon 4e". */
function isSameCity(a: string, b: string): boolean {
  const core = (city: string): string =>
    cityKey(city.replace(/(?: (?:am|an der|im|upon|a\. ?[dM]\.|c[eé]dex|OT)(?: .*)?| \d.*| ?[(/,].*)$/i, ''));
  const isDistrict = (city: string, whole: string): boolean =>
    !/^(st|saint)e?\b/i.test(city) && cityKey(whole.split('-')[0] ?? '') === cityKey(city);
  const isShortened = (city: string, whole: string): boolean => cityKey(city) === core(whole);
  return cityKey(a) === cityKey(b) || isShortened(a, b) || isShortened(b, a) || isDistrict(a, b) || isDistrict(b, a);
}

/** Whether two stores agree on a field in substance, however each spells it. */
export function isSame(field: PlaceField, a: Details, b: Details, isBrand?: IsBrand): boolean {
  const [first, second] = [fieldText(a, field), fieldText(b, field)];
  if (first === second || !first || !second) return first === second;
  switch (field) {
    case 'name':
      return isSameName(a, b, isBrand);
    case 'street':
      return compareStreets(first, second) === 'same';
    case 'city':
      return isSameCity(first, second);
    case 'region':
      return regionKey(first) === regionKey(second);
    case 'postalCode':
      return postalKey(first) === postalKey(second);
    case 'code':
      return codeKey(first) === codeKey(second);
    case 'url':
      return urlKey(first) === urlKey(second);
    case 'geo':
      return Boolean(a.geo && b.geo && metresBetween(a.geo, b.geo) <= SAME_SPOT_METRES);
    default:
      return keyOf(first) === keyOf(second);
  }
}

/** Whether both have the field, and agree on it. */
export const share = (field: PlaceField, a: Details, b: Details): boolean => Boolean(a[field]) && isSame(field, a, b);

/** Whether both have the field, and say different things. One that merely says less does not contradict. */
export function contradict(field: PlaceField, a: Details, b: Details): boolean {
  if (!a[field] || !b[field]) return false;
  if (field === 'street') return !/same|partial/.test(compareStreets(a.street ?? '', b.street ?? ''));
  return !isSame(field, a, b);
}

/** Whether two readings name one front door. */
export const isSameDoor = (a: Details, b: Details): boolean =>
  Boolean(a.street && b.street) &&
  (share('postalCode', a, b) || !contradict('city', a, b)) &&
  !contradict('street', a, b);
