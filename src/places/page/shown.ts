import { squash } from '../../core/index.js';
import type { Address } from '../place.js';
import { type Slots, toDetails } from '../records/details.js';
import { meaningOf } from '../records/keys.js';
import { findAddresses } from '../values/address.js';
import { inferCountry } from '../values/countries.js';
import { isSameDoor } from '../values/same.js';
import { NEARBY_LABEL, OFFICE_LABEL, OTHER_PLACE_LABEL } from '../vocabulary.js';
import { cardsOf } from './cards.js';
import type { Line } from './lines.js';
import type { StorePage } from './store-page.js';
import type { Zone } from './zones.js';

/** An address that a visitor sees. */
export interface Shown {
  address: Address;
  zone: Zone;
  /** The lines on which it starts and ends. */
  first: number;
  last: number;
  /** The words before it on its first line. */
  lead: string;
  /** The lines around it that belong to no other address: from, and up to but not including. */
  card: [number, number];
}

/** What the law makes a company print beside its own address. */
const LEGAL_NOTICE = /\b(au capital de|RCS \p{Lu}|HR[AB] ?\d|Amtsgericht)/u;

type Found = Omit<Shown, 'card' | 'zone'>;

function inText(lines: Line[]): Found[] {
  const starts: number[] = [];
  let text = '';
  for (const line of lines) {
    starts.push(text.length);
    text += `${line.text}\n`;
  }
  let [line, previousEnd] = [0, 0];
  const lineAt = (offset: number): number => {
    while ((starts[line + 1] ?? Infinity) <= offset) line++;
    return line;
  };
  return findAddresses(text).map(({ address, start, end }) => {
    const first = lineAt(start);
    const lead = text.slice(Math.max(starts[first] ?? 0, previousEnd), start);
    previousEnd = end;
    return { address, first, lead, last: lineAt(end - 1) };
  });
}

/** An address set out as a form, with a label such as "City" before each value. */
function inLabels({ lines, zones, countryHint }: StorePage): Found[] {
  const slots: Slots = {};
  const used: number[] = [];
  lines.forEach(({ text }, index) => {
    const [, label = '', inline] = /^([^:\t]{2,25})(?:[:\t]\s*(.*))?$/.exec(text) ?? [];
    const slot = meaningOf(label)?.slot;
    if (!slot || slots[slot] || zones.ofLine(index) !== 'main') return;
    const value = inline || lines[index + 1]?.text || '';
    if (!/^(street2?|address|city|region|postalCode|country)$/.test(slot) || meaningOf(value)) return;
    slots[slot] = squash(value);
    used.push(index);
  });
  if (!slots.city || !/\d/.test(slots.postalCode ?? '') || !(slots.street ?? slots.address)) return [];
  const { street, city, region, postalCode, country } = toDetails(slots, countryHint);
  return [
    { address: { street, city, region, postalCode, country }, first: used[0] ?? 0, last: used.at(-1) ?? 0, lead: '' },
  ];
}

function zoneOf({ first, last, lead }: Found, { lines, zones }: StorePage): Zone {
  const zone = zones.ofLine(last);
  // A label stands on the address's line or just above it, perhaps with the company's name between.
  const above = lines.slice(Math.max(0, first - 2), first).filter(({ text, block }, index, both) => {
    const isAdjacent = index === both.length - 1 || block === lines[first]?.block || /:$/.test(text);
    return isAdjacent && !/\d{3}/.test(text) && (text.length < 50 || /:$/.test(text));
  });
  const label = [...above.map(({ text }) => text), lead.slice(-90)].join(' ');
  const caption = lead.trim()
    ? lead.slice(-50)
    : above.filter(({ text, level }) => level > 1 || text.endsWith(':')).at(-1)?.text;
  const isOtherPlace = OTHER_PLACE_LABEL.test(caption?.replace(/.*(?:\w{3}[.!] |moved from.* to )/i, '') ?? '');
  if (zone !== 'nearby' && (OFFICE_LABEL.test(label) || isOtherPlace || LEGAL_NOTICE.test(lines[last]?.text ?? '')))
    return 'office';
  return zone === 'main' && NEARBY_LABEL.test(lead) ? 'nearby' : zone;
}

/** The addresses in a page's text. */
export function readShown(page: StorePage): Shown[] {
  const written = inText(page.lines);
  const isInMain = written.some(({ last }) => page.zones.ofLine(last) === 'main');
  const labelled = inLabels(page).filter(
    ({ address }) => !isInMain || !written.some((other) => isSameDoor(other.address, address)),
  );
  const found = [
    ...written.filter(({ last }) => !labelled.some((form) => last >= form.first && last <= form.last + 1)),
    ...labelled,
  ].sort((a, b) => a.first - b.first);
  const cards = cardsOf(found, page.lines);
  return found.map((each, index) => ({
    ...each,
    address: { ...each.address, country: each.address.country ?? inferCountry(each.address, page.countryHint) },
    zone: zoneOf(each, page),
    card: cards[index] ?? [each.first, each.last + 1],
  }));
}
