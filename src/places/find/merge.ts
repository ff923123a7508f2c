import { CONTACT_FIELDS, combine, conflictOf, type Place } from '../place.js';
import { contradict, isSameDoor, postalKey, share, urlKey } from '../values/same.js';
import { cityKey, compareStreets, houseNumber } from '../values/street.js';

/** A store as one page or response gave it. */
export interface Sighting {
  place: Place;
  /** Where it was seen. */
  at: string;
  /** Whether that is the store's own page. */
  isOwnPage: boolean;
}

const isBelow = (inner: Place, outer: Place): boolean =>
  Boolean(inner.url && outer.url) && urlKey(inner.url).startsWith(`${urlKey(outer.url)}/`);

function isDuplicate(kept: Sighting, { place, isOwnPage }: Sighting): boolean {
  const known = kept.place;
  // A list's entry is the store whose page it links to, whatever else it says.
  if (kept.isOwnPage && !isOwnPage && share('url', known, place) && !known.url?.startsWith('file:')) return true;
  if (!isSameDoor(known, place))
    return share('code', known, place) && share('phone', known, place) && share('postalCode', known, place);
  if (isBelow(place, known) || share('url', known, place)) return true;
  if (contradict('code', known, place) && known.sources.code === place.sources.code) return false;
  const isExact = compareStreets(known.street ?? '', place.street ?? '') === 'same';
  return !contradict('phone', known, place) || (isExact && !contradict('name', known, place));
}

function absorb(kept: Sighting, { place, at }: Sighting): void {
  const known = kept.place;
  // A counter's page, such as a pharmacy's, rightly has another phone.
  if (isBelow(place, known)) return;
  const disputed = CONTACT_FIELDS.filter(
    (field) => contradict(field, known, place) && !known.conflicts.some((conflict) => conflict.field === field),
  );
  const conflicts = disputed.map((field) => conflictOf(field, known, place[field], at));
  const merged = combine([known, place].map((details) => ({ details, source: details.sources })));
  // What one page keeps from its visitors, another may show them.
  const holders = (field: string): Place[] => [known, place].filter(({ sources }) => field in sources);
  const unseen = CONTACT_FIELDS.filter(
    (field) => merged[field] && holders(field).every((holder) => holder.unseen?.includes(field)),
  );
  kept.place = { ...merged, conflicts: [...known.conflicts, ...conflicts], ...(unseen.length > 0 && { unseen }) };
}

function keysOf({ url, street = '', city = '', postalCode, phone, code }: Place): string[] {
  const house = houseNumber(street);
  return [
    url && urlKey(url),
    code && `${code} ${phone}`,
    city && `${house} ${cityKey(city)}`,
    `${house} ${postalKey(postalCode)}`,
  ].flatMap((key) => key || []);
}

const byText = (a: string, b: string): number => Number(a > b) - Number(a < b);
const MAX_COMPARED = 50;

/** One place for each store, in an order that does not depend on which page came first. Its own page's values win. */
export function mergeSightings(sightings: Sighting[]): Place[] {
  const ordered = sightings.toSorted((a, b) => Number(b.isOwnPage) - Number(a.isOwnPage) || byText(a.at, b.at));
  const kept: Sighting[] = [];
  const index = new Map<string, Sighting[]>();
  for (const sighting of ordered) {
    const keys = keysOf(sighting.place);
    const twin = keys
      .flatMap((key) => index.get(key)?.slice(-MAX_COMPARED) ?? [])
      .find((other) => isDuplicate(other, sighting));
    if (twin) {
      absorb(twin, sighting);
      continue;
    }
    const copy = { ...sighting };
    kept.push(copy);
    for (const key of keys) index.get(key)?.push(copy) ?? index.set(key, [copy]);
  }
  return kept.map(({ place }) => place);
}
