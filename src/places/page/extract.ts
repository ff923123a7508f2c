import { usageError } from '../../core/index.js';
import { parseHtml } from '../../dom/index.js';
import { combine, type Place } from '../place.js';
import { isNationalLine } from '../values/phone.js';
import { share } from '../values/same.js';
import { compareStreets } from '../values/street.js';
import { type Candidate, gatherCandidates, isHomePage, readCard } from './candidates.js';
import { readMapLinks, readMarkup } from './markup.js';
import { readOwnStore } from './own-store.js';
import { kindOf } from './page-kind.js';
import { branchWords, isHeadline, isPageOf, ownership, shareNamed } from './rank.js';
import { readShown } from './shown.js';
import { readSingleShop } from './single-shop.js';
import { isNearby, isOffice, isPresented, listsStores } from './standing.js';
import { openPage, type StorePage } from './store-page.js';
import { withUnseen } from './unseen.js';

export interface PageStores {
  /** The store that the page is about. A directory has none. */
  own?: Place;
  /** The stores that it lists. */
  others: Place[];
  /** Those that it only mentions beside its own. */
  nearby: Place[];
  /** Whether nothing ties `own` to this page rather than to the whole site, so that it may be the company's address. */
  isDoubtful?: boolean;
  /** Whether nothing says that `own` is a shop at all. It serves only a search that finds nothing else. */
  isLastResort?: boolean;
}

/** How far one store must lead the next to be the page's own. */
const CLEAR_LEAD = 1;
/** How far it must lead for the others to be mere neighbours. */
const WIDE_LEAD = 3;
const TIED_TO_PAGE = 1;

/** Whether markup and text that give different addresses are yet about one store. */
function isOneStore(stated: Candidate, shown: Candidate, page: StorePage): boolean {
  const [a, b] = [stated.details, shown.details];
  if (!a.street || isPageOf(stated, page) || (share('phone', a, b) && !isNationalLine(a.phone ?? ''))) return true;
  const namesBranch = isHeadline(a.name, page) || shareNamed(branchWords(stated, page), page) > 0.5;
  if (namesBranch && !isHomePage(a.url)) return true;
  return share('postalCode', a, b) || compareStreets(a.street, b.street ?? '') !== 'different';
}

/** Joins the likeliest markup that is shown nowhere with the likeliest address that no markup states. */
function joinDisagreeing(ranked: Candidate[], page: StorePage): Candidate[] {
  const stated = ranked.find(({ shown }) => shown.length === 0);
  const shown = ranked.find(({ statements, shown }) => statements.length === 0 && shown[0]?.zone === 'main');
  if (!stated || !shown || !isOneStore(stated, shown, page)) return ranked;
  stated.shown = shown.shown;
  stated.details = { ...shown.details, url: undefined, ...stated.details };
  return ranked.filter((candidate) => candidate !== shown);
}

function toPlace({ statements, shown }: Candidate, page: StorePage): Place {
  const cards = shown.slice(0, 1).map((each) => ({ details: readCard(page, each), source: 'text' }));
  return withUnseen(combine([...statements, ...cards]), page, shown.length > 0);
}

export function readStores(page: StorePage): PageStores {
  const shown = readShown(page);
  const stated = readMarkup(page);
  const isBare = stated.length === 0 && !shown.some(({ zone }) => zone === 'main');
  const candidates = gatherCandidates(page, isBare ? readMapLinks(page) : stated, shown);
  if (candidates.length === 0) return { others: [], nearby: [] };
  const kind = kindOf(page);
  const stores = candidates.filter((candidate) => !isOffice(candidate, page, kind));
  const rank = (candidates: Candidate[]): { candidate: Candidate; score: number }[] =>
    candidates.map((candidate) => ({ candidate, score: ownership(candidate, page) })).sort((a, b) => b.score - a.score);

  const isOnlyStated = stores.filter(({ statements }) => statements.length > 0).length === 1;
  const nearby = new Set(stores.filter((candidate) => isNearby(candidate, page)));
  const inFront = rank(stores.filter((candidate) => !nearby.has(candidate))).map(({ candidate }) => candidate);
  const seenAs = listsStores(inFront, page, kind) ? { ...kind, isStorePage: true } : kind;
  const presented = new Set(
    joinDisagreeing(inFront, page).filter((candidate) => isPresented(candidate, page, seenAs, isOnlyStated)),
  );
  const [first, second] = rank([...presented]);
  const listed = (keep: (candidate: Candidate) => boolean): Place[] =>
    stores
      .filter((candidate) => keep(candidate) && candidate.details.street)
      .map((candidate) => toPlace(candidate, page));
  if (!first) return { ...readSingleShop(stores, page, kind), others: [], nearby: [] };
  const lead = first.score - (second?.score ?? -Infinity);
  if (lead < CLEAR_LEAD) return { others: listed((candidate) => presented.has(candidate)), nearby: [] };
  presented.delete(first.candidate);
  const rest = listed((candidate) => presented.has(candidate) && !isHomePage(candidate.details.url));
  const around = listed((candidate) => nearby.has(candidate));
  const own = readOwnStore(first.candidate, page, shown);
  const isDoubtful = first.score < TIED_TO_PAGE || (isHomePage(page.url) && !kind.isStorePage);
  return lead < WIDE_LEAD
    ? { own, isDoubtful, others: rest, nearby: around }
    : { own, isDoubtful, others: [], nearby: [...rest, ...around] };
}

/** The stores on a page: its own first, then those that it lists. A head office or a call centre is not a store. */
export function extractPlaces(html: string, { url }: { url?: string } = {}): Place[] {
  if (typeof html !== 'string') throw usageError('extractPlaces() takes the HTML as a string.');
  const { own, others, nearby, isLastResort } = readStores(openPage(parseHtml(html), url));
  return own && !isLastResort ? [own, ...others, ...nearby] : others;
}
