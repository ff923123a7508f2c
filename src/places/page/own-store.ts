import { tryParseUrl } from '../../core/index.js';
import { find } from '../../dom/index.js';
import { combine, type Details, type Geo, type Place } from '../place.js';
import { toDetails } from '../records/details.js';
import { parseHours } from '../values/hours.js';
import { isNationalLine } from '../values/phone.js';
import { isSameDoor } from '../values/same.js';
import { compareStreets, houseNumber } from '../values/street.js';
import { streetLikeness, withoutLeadIn } from '../values/street-shapes.js';
import { keyOf } from '../values/words.js';
import { type Candidate, cardPhones, isHomePage } from './candidates.js';
import { findConflicts } from './conflicts.js';
import { pageName } from './names.js';
import { bestPhone, phonesOn, type ShownPhone } from './phones.js';
import type { Shown } from './shown.js';
import type { StorePage } from './store-page.js';
import { withUnseen } from './unseen.js';

const STORE_NUMBER =
  /\b(?:store|branch|shop|filiale?|magasin)[ -]?(?:#|no\.?|number|nr\.?|nummer|n°|id|code):? ?#?([A-Z]{0,3}-?\d{1,7})\b/i;

/** The lines of the content that belong to no other address. */
function ownLines(page: StorePage, own: Candidate, allShown: Shown[]): number[] {
  const taken = new Set<number>();
  for (const { address, card, last } of allShown) {
    if (page.zones.ofLine(last) !== 'main') continue;
    if (own.shown.some((each) => each.address === address) || isSameDoor(address, own.details)) continue;
    const holdsHeading = page.lines.slice(...card).some((line) => line === page.heading);
    if (!holdsHeading) for (let index = card[0]; index < card[1]; index++) taken.add(index);
  }
  for (const { card } of own.shown.slice(0, 1)) for (let index = card[0]; index < card[1]; index++) taken.delete(index);
  return page.lines.flatMap((_, index) => (page.zones.ofLine(index) === 'main' && !taken.has(index) ? index : []));
}

function geoOnPage({ tree, zones }: StorePage): Geo | undefined {
  let geo: Geo | undefined;
  find(tree, (element) => {
    const { attributes } = element;
    const latitude = attributes['data-lat'] ?? attributes['data-latitude'];
    const longitude = attributes['data-lng'] ?? attributes['data-lon'] ?? attributes['data-longitude'];
    const link = attributes.href ?? attributes.src ?? '';
    const point = /map|^geo:/.test(link)
      ? /[@=:/](-?\d+\.\d+(?:,|%2C)-?\d+\.\d+)/.exec(link)?.[1]?.replace('%2C', ',')
      : undefined;
    if ((latitude ?? point) && zones.ofElement(element) === 'main') geo = toDetails({ latitude, longitude, point }).geo;
    return geo !== undefined;
  });
  return geo;
}

/** A street that is shown without the rest of its address. */
function loneStreet(texts: string[], stated: string): string | undefined {
  const streets = texts
    .flatMap((text) => (text.length < 200 ? text.split(/[,|·] /).map(withoutLeadIn) : []))
    .filter((part) => streetLikeness(part) === 2);
  const related = streets.filter((street) => compareStreets(street, stated) !== 'different');
  return related.find((street) => compareStreets(street, stated) !== 'near') ?? related[0];
}

/** A number in the site's header or footer is the store's only if its line names the store's town. */
function phonesInFrame(page: StorePage, { shown: [shown], details }: Candidate): ShownPhone[] {
  if (shown?.zone === 'frame') return cardPhones(page, shown);
  return page.lines.flatMap(({ text }, index) =>
    details.city && page.zones.ofLine(index) === 'frame' && text.length < 60 && text.includes(details.city)
      ? phonesOn(page.lines, index, details.country)
      : [],
  );
}

function ownUrl({ details }: Candidate, page: StorePage): Details {
  const isOnSite = tryParseUrl(details.url ?? '')?.host === tryParseUrl(page.url ?? '')?.host;
  return isOnSite && !isHomePage(details.url) ? {} : { url: page.url };
}

/** Reads the store that a page is about from its markup and its text, and notes where the two disagree. */
export function readOwnStore(own: Candidate, page: StorePage, allShown: Shown[]): Place {
  const stated = combine(own.statements);
  const [shown] = own.shown;
  const indexes = ownLines(page, own, allShown);
  const texts = indexes.map((index) => page.lines[index]?.text ?? '');
  const country = stated.country ?? shown?.address.country ?? page.countryHint;
  const inContent = indexes.flatMap((index) => phonesOn(page.lines, index, country));
  const phones = inContent.length > 0 ? inContent : phonesInFrame(page, own);
  const phone = bestPhone(phones, shown?.last ?? 0);
  // An hCard marks a fax as `tel` too, and says which is which only in its text.
  const isFax = phones.some((each) => each.kind === 'fax' && each.phone === stated.phone);
  if (isFax && stated.sources.phone === 'hcard') stated.phone = undefined;
  const seen: Details = {
    name: pageName(page, shown),
    ...(shown?.address ?? { street: stated.street && loneStreet(texts, stated.street) }),
    // A call centre's number is not the store's, unless it stands with the address.
    phone: phone?.kind !== 'central' || Math.abs(phone.line - (shown?.last ?? -9)) <= 2 ? phone?.phone : undefined,
    hours: parseHours(texts.join('\n')),
    geo: stated.geo ?? geoOnPage(page),
    code: STORE_NUMBER.exec(texts.join('\n'))?.[1],
  };
  const hasLocalPhone = phone?.kind === 'store' && isNationalLine(stated.phone ?? '');
  // Markup often wraps the street's name and leaves its number outside.
  const lacksNumber =
    stated.street && seen.street && !houseNumber(stated.street) && keyOf(seen.street).includes(keyOf(stated.street));
  const place = combine([
    { details: lacksNumber && houseNumber(seen.street ?? '') ? { street: seen.street } : {}, source: 'text' },
    { details: ownUrl(own, page), source: 'page' },
    { details: hasLocalPhone ? { phone: seen.phone } : {}, source: 'text' },
    { details: stated, source: stated.sources },
    { details: seen, source: 'text' },
    { details: { url: own.details.url ?? page.url }, source: 'page' },
  ]);
  const written = shown ? page.lines.slice(shown.first, shown.last + 1).map(({ text }) => text) : [];
  const conflicts = findConflicts(stated, { seen, phones, phone, written: written.join(' ') }, page);
  return withUnseen({ ...place, conflicts }, page, seen.street !== undefined);
}
