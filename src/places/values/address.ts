import { squash } from '../../core/index.js';
import type { Address } from '../place.js';
import { BRITISH_POSTCODE, CANADIAN_POSTCODE, countryCode, isCommonCountry } from './countries.js';
import { isBritishCounty, regionPattern } from './regions.js';
import {
  CITY_BLOCK,
  endsInOtherNumber,
  isQuadrant,
  isUnit,
  namesPremises,
  splitStreetFromCity,
  startsWithUnit,
  streetLikeness,
  withoutLeadIn,
} from './street-shapes.js';

/** An address, and where it stands in the text. */
export interface FoundAddress {
  address: Address;
  start: number;
  end: number;
}

const GAP = '[.,\\s]{1,4}';
const TOWN_WORD = "(?:St\\.|\\p{Lu}[\\p{L}'’-]+)";
const TOWN_LINK = '(?:am|an der|im|in der|ob der|bei|vor der|sur|en|de|la|le|les|a\\. ?[dM]\\.)';
const NOT_TOWN = '(?!Tel|Tél|Fon|Fax|Phone|Deutschland|Germany|France|FRANCE|C[eé]dex|CEDEX|E-?Mail)';
const TOWN = `${NOT_TOWN}${TOWN_WORD}(?:(?: ${TOWN_LINK} | |/)${NOT_TOWN}${TOWN_WORD}){0,3}(?: \\(\\p{Lu}\\p{Ll}+\\))?`;

const ending = (source: string): RegExp => new RegExp(`(?<![\\p{L}\\d-])${source}(?![\\p{L}\\d])`, 'gu');

/** How addresses end, the surest first. What stands before an ending is read backwards from it. */
const ENDINGS: { pattern: RegExp; country?: string }[] = [
  { country: 'US', pattern: ending(`(?<region>${regionPattern('US')})${GAP}(?<postalCode>\\d{5}(?:[-–]\\d{4})?)`) },
  {
    country: 'CA',
    pattern: ending(
      `(?:\\(?(?<region>${regionPattern('CA')})\\)?${GAP})?(?:Canada${GAP})?(?<postalCode>${CANADIAN_POSTCODE})`,
    ),
  },
  {
    country: 'AU',
    pattern: ending(`(?<region>${regionPattern('AU')})${GAP}(?:Australia${GAP})?(?<postalCode>\\d{4})`),
  },
  {
    country: 'AU',
    pattern: ending(
      `(?<postalCode>\\d{4}),?\\s(?<region>NSW|VIC|QLD|TAS|ACT|(?:New South Wales|Victoria|Queensland|Tasmania)(?! \\p{L}))`,
    ),
  },
  {
    country: 'GB',
    pattern: ending(`(?<postalCode>${BRITISH_POSTCODE}|${BRITISH_POSTCODE.toLowerCase().replace(' ?', ' ')})`),
  },
  { pattern: ending('(?<=\\p{Ll}{2} )(?<postalCode>\\d{5})(?=$|\\n)') },
  {
    pattern: ending(
      `(?:(?:D|F|A|CH)[- ]|(?:DE|FR|AT)-)?(?<postalCode>\\d{4,5}|\\d{4} ?[A-Z]{2}|\\d\\d \\d{3}),?\\s(?<city>${TOWN})`,
    ),
  },
  { country: 'US', pattern: ending(`(?<=, )(?<region>${regionPattern('US')})(?=$|\\n|, U|\\.\\s)`) },
];

const SEPARATOR = /\s*(?:[\n,|·•;]|\s[-–—/]\s(?!\d+\s*$)(?<!\d\s.\s(?=\d))|:\s)\s*/u;
const CITY = /^\p{Lu}[\p{L}.'’-]*(?: [\p{L}.'’-]+){0,4}$/u;
/** In a form, these stand between the parts of an address. */
const LABEL = /^(?:plz|ort|stadt|ville|code postal|cp|city|town|suburb|post ?code|zip(?: code)?):?$/i;
const LOOK_BACK = 240;
/** How many lines such as a district or a building may stand between a street and its city. */
const MAX_BETWEEN = 2;

/** Drops the likes of "(enter from Mill Lane)" after a street, and the bracket that a postal code stands in. */
const withoutAsides = (text: string): string =>
  text.replace(/ \(([^()]*)\)(?=\s*(?:[\n,]|$))| \($/g, (aside, note = '') => (startsWithUnit(note) ? aside : ''));

function partsBefore(text: string): string[] {
  const parts = withoutAsides(text)
    .split(SEPARATOR)
    .filter((part) => /[\p{L}\d]/u.test(part) && !LABEL.test(part));
  // "48, cours des Cordiers" and "Via Roma, 12" are one street each.
  for (let index = parts.length - 1; index >= 0; index--) {
    const [before, part = '', next] = [parts[index - 1], parts[index], parts[index + 1]];
    if (
      /(^|\s)(\d{1,4}[-/])?\d{1,5}( ?(bis|ter|[a-z]))?$/i.test(part) &&
      next &&
      /^(\p{Ll}|Rue|Av|B[od]|Place|Ch|Route|All|Quai|Cours)/u.test(next) &&
      streetLikeness(`1 ${next}`) === 2 &&
      !isUnit(part)
    )
      parts.splice(index, 2, `${part}, ${next}`);
    else if (next && CITY_BLOCK.test(`${part} ${next}`) && part.length < 5) parts.splice(index, 2, `${part}, ${next}`);
    else if (/^\d{1,4}[a-z]?$/i.test(part))
      if (next) parts.splice(index, 2, `${part} ${next}`);
      else if (before) parts.splice(index - 1, 2, `${before}, ${part}`);
  }
  return parts.map((part) => part.replace(/^[^\p{L}\d#]+/u, ''));
}

/** Takes the city, and a British county, off the end of the parts. */
function takeCity(parts: string[], address: Address): void {
  if (isCommonCountry(parts.at(-1) ?? '') && parts.length > 2) parts.pop();
  if (address.country === 'GB' && parts.length > 2 && isBritishCounty(squash(parts.at(-1) ?? '')))
    address.region = squash(parts.pop() ?? '');
  const last = (parts.pop() ?? '').trim().replace(/^(?:in|à) /, '');
  const tab = last.lastIndexOf('\t');
  const [street, city] = /\d/.test(last)
    ? (splitStreetFromCity(squash(last).replace(/ in (?=\p{Lu}\D*$)/u, ' ')) ?? [
        last.slice(0, tab),
        last.slice(tab + 1),
      ])
    : ['', last];
  if (street) parts.push(street);
  if (CITY.test(squash(city))) address.city = squash(city);
}

/** The street nearest the end of the parts, with the units around it. Gives the parts that it is made of. */
function takeStreet(written: string[], minimum: number): string[] {
  const parts = written.map(squash);
  const reach = parts.slice(-(MAX_BETWEEN + 1) - parts.slice(-3).filter(isUnit).length);
  const likeness = reach.map((part) => streetLikeness(withoutLeadIn(part)));
  const best = Math.max(minimum, ...likeness);
  const numbered = reach.findLastIndex((part, index) => likeness[index] === best && /\d/.test(part));
  const found = numbered >= 0 ? numbered : likeness.lastIndexOf(best as 1 | 2);
  if (found < 0) return [];
  const at = parts.length - reach.length + found;
  const street = withoutLeadIn(parts[at] ?? '');
  const after = parts.slice(at + 1).filter((part) => startsWithUnit(part) || isUnit(part) || isQuadrant(part));
  if (street !== parts[at]) return [street, ...after];

  // A street without a number says little without the estate that lies on it.
  let first = !/\d/.test(street) && namesPremises(parts[at - 1] ?? '') ? at - 1 : at;
  for (let index = at - 1; index >= Math.max(0, at - 3, first - 2); index--) {
    const lead = withoutLeadIn(parts[index] ?? '');
    if (!(startsWithUnit(lead) || isUnit(lead)) || lead.length > 50 || (lead !== parts[index] && lead.startsWith('#')))
      continue;
    parts[index] = lead;
    first = index;
  }
  return [...parts.slice(first, at + 1), ...after];
}

function readBackwards(before: string, ending: Address): Address & { firstWord?: string } {
  const address = { ...ending };
  const parts = partsBefore(ending.city ? before.replace(/ (in|à) $/, '') : before);
  if (!address.city) takeCity(parts, address);
  // Without a postal code, or with one that is just four digits or stands alone, only a sure street makes an address.
  const isWeak = !address.postalCode || (!address.country && (!ending.city || /^\d{4}$/.test(address.postalCode)));
  const street = takeStreet(address.country ? parts : parts.slice(-2), isWeak ? 2 : 1);
  return street.length > 0 ? { street: street.join(', '), ...address, firstWord: street[0]?.split(' ')[0] } : {};
}

/** Finds the addresses in text whose lines end in `\n`. A tab stands where one element meets the next. */
export function findAddresses(text: string): FoundAddress[] {
  const endings = ENDINGS.flatMap(({ pattern, country }, rank) =>
    [...text.matchAll(pattern)].map((match) => ({ match, country, rank })),
  ).sort((a, b) => a.match.index - b.match.index || a.rank - b.rank);

  const found: FoundAddress[] = [];
  for (const [index, { match, country }] of endings.entries()) {
    const taken = found.at(-1)?.end ?? 0;
    const end = match.index + match[0].length;
    // "10250 Santa Monica Blvd" begins an address, though it looks like the end of a German one.
    if (match.index < taken || (!country && streetLikeness(squash(match[0])) === 2)) continue;
    const from = Math.max(taken, match.index - LOOK_BACK);
    const before = text.slice(from, match.index);
    // "1000, Salem" is no postal code and town after "Suite", nor before "OR 97301".
    const number = /^\d+/.exec(match[0])?.[0];
    const next = endings[index + 1];
    const goesOn = next?.country && next.match.groups?.postalCode && /^[, ]*$/.test(text.slice(end, next.match.index));
    if (number && (goesOn || endsInOtherNumber(before.slice(-40) + number))) continue;
    const { city, region, postalCode = '' } = match.groups ?? {};
    const stated = { city, region, postalCode: postalCode.replace(/^(\d\d) (?=\d)/, '$1') || undefined, country };
    const { firstWord = '', ...address } = readBackwards(before, stated);
    if (!address.street || !address.city) continue;
    const following = /^[\s,]+([\p{L} ]+)/u.exec(text.slice(end, end + 40))?.[1]?.trim() ?? '';
    if (!country && isCommonCountry(following)) address.country = countryCode(following);
    const flat = before.replace(/\s/g, ' ');
    const opening = flat.lastIndexOf(address.street.split(',')[0] ?? '');
    found.push({ address, start: from + Math.max(0, opening >= 0 ? opening : flat.lastIndexOf(firstWord)), end });
  }
  return found;
}

/** Reads a text that is one whole address. */
export const parseAddress = (text: string): Address | undefined =>
  text.length > LOOK_BACK ? undefined : findAddresses(text).at(-1)?.address;
