import { typesOf } from '../../content/index.js';
import { isJsonObject, type Json, type JsonObject, tryParseJson } from '../../core/index.js';
import type { Details } from '../place.js';
import { codeKey, isSameDoor } from '../values/same.js';
import { streetLikeness } from '../values/street-shapes.js';
import { toDetails } from './details.js';
import { meaningOfKey } from './keys.js';
import { partAt, readSlots } from './record.js';

/** What the way to a record says of it. */
export type Role = 'store' | 'current' | 'nearby' | 'company' | 'office';

export interface StoreRecord {
  details: Details;
  role: Role;
  /** Whether schema.org calls it a business with premises. */
  isBusiness: boolean;
  /** Its ids and slugs, as keys. A URL or other data may name it by one. */
  ids: string[];
}

/** Things whose addresses are not stores: a job's site, an event's venue, an author's home. */
const OTHER_TYPE =
  /(Event|Person|JobPosting|Review|Product|Offer|Article|BlogPosting|Residence|Apartment|House|Order)$|^(Festival|Course|Recipe)$/;
const COMPANY_TYPE = /^(\w*Organi[sz]ation|Corporation|OnlineStore|OnlineBusiness|Brand|NGO|WebSite)$/;
const WRAPPER_TYPE = /Page$|^(ListItem|ItemList|Feature|FeatureCollection)$/;
const OTHER_KEY =
  /^(containedIn(Place)?|areaServed|author|user|customer|cart|checkout|jobs?|events?|reviews?)$|billing|shipping|placeholder|example/i;
const OFFICE_KEY =
  /parentOrg|branchOf|head_?(office|quarter)|^hq|corporate|publisher|footer|support|legal|imprint|impressum|registered/i;
const COMPANY_KEY = /^(company|organi[sz]ation|brand|seller|merchant|provider)/i;
const NEARBY_KEY =
  /near|other|related|similar|closest|sibling|neighbo|surround|alternat|preferred|^(my|home|default|favou?rite)_?(store|shop)|weitere|proche|autres/i;
const CURRENT_KEY =
  /current|selected|active|detail|mainEntity|^(store|shop|location|branch|restaurant|filiale|magasin)$/i;
const ID_KEY = /(^|_|[a-z](?=[A-Z]))([iI][dD]|[sS]lug|[hH]andle)$/;
const CHOICE_KEY =
  /^(is_?)?(current|selected)$|^(current|selected|active)_?\w*(id|slug|code|number|store|location|branch)$/i;
const MAX_DEPTH = 60;

function roleAt(key: string, outer: Role): Role {
  if (OFFICE_KEY.test(key)) return 'office';
  if (NEARBY_KEY.test(key)) return 'nearby';
  if (outer === 'office' || outer === 'nearby') return outer;
  if (COMPANY_KEY.test(key)) return 'company';
  if (/(stores|locations|branches|shops)$/i.test(key)) return 'store';
  return CURRENT_KEY.test(key) ? 'current' : outer;
}

const isAddress = ({ street, city, postalCode }: Details): boolean =>
  Boolean(street && /\p{L}/u.test(street) && !/[{}@]/.test(street) && street.length < 160) &&
  (postalCode ? /\d/.test(postalCode) : Boolean(city || streetLikeness(street?.split(',')[0] ?? '') === 2)) &&
  /\d/.test(`${street}${postalCode}`);

/** Whether the store is really one of the object's parts, which has a name of its own. */
const wrapsStore = (value: JsonObject): boolean =>
  value.type !== 'Feature' &&
  Object.entries(value).some(([key, inner]) => {
    const part = /^(loc|data|profile|detail|store|info)/i.test(key) ? partAt(key, inner) : undefined;
    const slots = part && readSlots(part);
    return Boolean(slots?.name && (slots.street ?? slots.address));
  });

/** `[{ key: 'city', value: 'Waco' }]` says `{ city: 'Waco' }`. */
function fromPairs(items: Json[]): JsonObject | undefined {
  const isPair = (item: Json): item is JsonObject => isJsonObject(item) && 'value' in item;
  return items.length > 2 && items.every(isPair)
    ? Object.fromEntries(items.map(({ key, name, label, value }) => [String(key ?? name ?? label), value]))
    : undefined;
}

/** A bare `closed` may mean for today, but beside `mainPhone` it is Yext's, and means for good. */
const hasClosed = (value: JsonObject): boolean =>
  [value.permanentlyClosed, value.permanently_closed, 'mainPhone' in value && value.closed].includes(true);

const scalarsAt = (value: JsonObject | Json[], key: RegExp): string[] =>
  Object.entries(value).flatMap(([name, item]) =>
    item && typeof item !== 'object' && key.test(name) ? codeKey(String(item)) : [],
  );

/** Finds the stores in JSON of any shape. */
export function storesIn(data: Json | undefined, countryHint?: string): StoreRecord[] {
  const found: StoreRecord[] = [];
  const seen = new Set<Json>();
  /** The ids that the data calls current or selected. */
  const chosen = new Set<string>();

  function readRecord(value: JsonObject | Json[], role: Role, types: string[]): boolean {
    const slots = readSlots(value);
    const isBusiness = types.some((type) => !COMPANY_TYPE.test(type) && !/Address$|^(Place|Thing|Contact)/.test(type));
    const isNamedBusiness = isBusiness && slots.name && slots.phone;
    if (!slots.street && !slots.address && !isNamedBusiness) return false;
    const details = toDetails(slots, countryHint);
    if (!isAddress(details) && !isNamedBusiness) return false;
    const isCompany = !isBusiness && types.some((type) => COMPANY_TYPE.test(type));
    const ids = [codeKey(details.code), ...scalarsAt(value, ID_KEY)].filter(Boolean);
    const isChosen = role === 'store' && scalarsAt(value, CHOICE_KEY).includes(codeKey('true'));
    const isProvider = role === 'company' && isBusiness;
    found.push({
      details,
      isBusiness,
      ids,
      role: isCompany && role !== 'office' ? 'company' : isChosen ? 'current' : isProvider ? 'store' : role,
    });
    return true;
  }

  function visit(value: Json | undefined, role: Role, depth: number): void {
    if (typeof value === 'string' && /^[[{]+"/.test(value)) visit(tryParseJson(value), role, depth + 1);
    if (typeof value !== 'object' || value === null || depth > MAX_DEPTH || seen.has(value)) return;
    seen.add(value);
    if (Array.isArray(value)) {
      const isRow = value.length > 1 && value.length < 40 && value.every((item) => typeof item !== 'object' || !item);
      if (isRow && readRecord(value, role, [])) return;
      const pairs = fromPairs(value);
      if (pairs && readRecord(pairs, role, [])) return;
      for (const item of value) visit(item, role === 'current' && value.length > 1 ? 'store' : role, depth + 1);
      return;
    }
    const types = typesOf(value);
    if (types.length > 0 && types.every((type) => OTHER_TYPE.test(type))) return;
    if (hasClosed(value)) return;
    for (const id of scalarsAt(value, CHOICE_KEY)) chosen.add(id);
    const start = found.length;
    const isWrapper = types.some((type) => WRAPPER_TYPE.test(type)) || wrapsStore(value);
    const isStore = !isWrapper && readRecord(value, role, types);
    const store = isStore ? found.at(-1)?.details : undefined;
    const inner = isStore && role === 'current' ? 'store' : role;
    for (const [key, item] of Object.entries(value)) {
      const isRead = isStore && (partAt(key, item) || /^(address|street)$/.test(meaningOfKey(key)?.slot ?? ''));
      if (isRead || OTHER_KEY.test(key)) continue;
      const before = found.length;
      visit(item, roleAt(key, inner), depth + 1);
      // A department is a counter in its store, unless it has an address of its own.
      if (store && /^departments?$/i.test(key))
        found.push(...found.splice(before).filter(({ details }) => details.street && !isSameDoor(details, store)));
    }
    // An address under a key that says nothing belongs to the object that has its name and phone.
    const only = !isStore && !isWrapper && found.length === start + 1 ? found[start]?.details : undefined;
    if (only && !only.name && !only.phone) {
      const { name, phone } = toDetails(readSlots(value), only.country);
      if (name && phone) Object.assign(only, { name, phone });
    }
  }

  visit(isJsonObject(data) || Array.isArray(data) ? data : undefined, 'store', 0);
  for (const record of found)
    if (record.role === 'store' && record.ids.some((id) => chosen.has(id))) record.role = 'current';
  return found;
}
