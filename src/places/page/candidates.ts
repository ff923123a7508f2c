import { tryParseUrl } from '../../core/index.js';
import { closest, named } from '../../dom/index.js';
import { combine, type Details } from '../place.js';
import { contradict, isSameDoor, urlKey } from '../values/same.js';
import { houseNumber } from '../values/street.js';
import type { Statement } from './markup.js';
import { cardName } from './names.js';
import { bestPhone, phonesOn, type ShownPhone } from './phones.js';
import type { Shown } from './shown.js';
import type { StorePage } from './store-page.js';

/** Everything that a page says about one address. */
export interface Candidate {
  statements: Statement[];
  /** Where it is shown, in the content first. */
  shown: Shown[];
  /** The markup's values, filled up from the text beside the address. */
  details: Details;
}

export const isHomePage = (url: string | undefined): boolean =>
  /^\/([a-z]{2}([-_][a-z]{2})?\/?)?$/i.test(tryParseUrl(url ?? '')?.pathname ?? '');

export function cardPhones({ lines }: StorePage, { card: [from, to], address }: Shown): ShownPhone[] {
  return lines.slice(from, to).flatMap((_, offset) => phonesOn(lines, from + offset, address.country));
}

/** The page of the site that the name above an address links to. */
function cardLink(page: StorePage, { card: [from, to], first }: Shown): string | undefined {
  const lines = page.lines.slice(Math.max(from, first - 3), Math.min(to, first + 1));
  const anchors = lines.flatMap(({ links, holder }) => [...links, closest(holder, named('a')) ?? []].flat());
  const home = tryParseUrl(page.url ?? '')?.host;
  const urls = anchors.flatMap(({ attributes }) => page.resolve(attributes.href) ?? []);
  return to - from > 15
    ? undefined
    : urls.findLast((url) => tryParseUrl(url)?.host === home && !isHomePage(url) && urlKey(url) !== urlKey(page.url));
}

/** A store as a list shows it. */
export const readCard = (page: StorePage, shown: Shown): Details => ({
  name: cardName(page, shown),
  ...shown.address,
  phone: bestPhone(cardPhones(page, shown), shown.last)?.phone,
  url: cardLink(page, shown),
});

const ROLE_ORDER = ['current', 'store', 'nearby', 'company', 'office'];

/** Gathers what the markup and the text say about each address. */
export function gatherCandidates(page: StorePage, statements: Statement[], shown: Shown[]): Candidate[] {
  const candidates: Candidate[] = [];
  const byHouse = new Map<string, Candidate[]>();
  function candidateFor(details: Details, isStated: boolean): Candidate {
    const key = houseNumber(details.street ?? '') ?? '';
    const neighbours = byHouse.get(key) ?? [];
    // Two businesses can share a door.
    const isAnother = (other: Details): boolean =>
      isStated && contradict('name', other, details) && contradict('phone', other, details);
    const isNumberless = (other: Details): boolean =>
      !houseNumber(other.street ?? '') && other.postalCode === details.postalCode;
    const known = [
      ...neighbours,
      ...(key ? (byHouse.get('') ?? []).filter((other) => isNumberless(other.details)) : []),
    ]
      .slice(-50)
      .find((other) => isSameDoor(other.details, details) && !isAnother(other.details));
    if (known) return known;
    const candidate = { statements: [], shown: [], details };
    neighbours.push(candidate);
    byHouse.set(key, neighbours);
    candidates.push(candidate);
    return candidate;
  }
  for (const statement of statements) candidateFor(statement.details, true).statements.push(statement);
  for (const each of shown) candidateFor(each.address, false).shown.push(each);

  for (const candidate of candidates) {
    const rank = ({ role, details }: Statement): number => (ROLE_ORDER.indexOf(role) > 2 ? 2 : details.name ? 0 : 1);
    candidate.statements.sort((a, b) => rank(a) - rank(b));
    candidate.shown.sort((a, b) => Number(b.zone === 'main') - Number(a.zone === 'main'));
    const cards = candidate.shown.slice(0, 1).map((each) => ({ details: readCard(page, each), source: 'text' }));
    candidate.details = combine([...candidate.statements, ...cards]);
  }
  return candidates;
}
