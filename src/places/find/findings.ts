import { option, plural } from '../../core/index.js';
import { isHomePage } from '../page/candidates.js';
import { labelOf, type Place } from '../place.js';
import { urlKey } from '../values/same.js';
import { isStoreUrl } from '../vocabulary.js';
import { mergeSightings, type Sighting } from './merge.js';
import type { Harvest } from './messages.js';

/** A page that should have given a store and did not. */
export interface Unread {
  url: string;
  reason: string;
  /** A page that `failed` may hold any store, one that is `empty` at most its own, and one that is `gone` none. */
  kind: 'failed' | 'empty' | 'gone';
}

/** What a search came to. */
export interface StoreSearch {
  places: Place[];
  /** The ways by which stores were found, the most fruitful first. */
  foundBy: { via: string; pages: number }[];
  unread: Unread[];
  /** Why the result may be incomplete. */
  warnings: string[];
  /** Whether the search stopped, or an answer was cut off, before all stores were seen. */
  isCutShort: boolean;
}

const MAX_NAMED = 3;
const SINGLE_SHOP =
  "The site gives one address, which was taken for its only shop. If it is a chain's office, name the page that lists the stores.";

/** Gathers what the pages and answers of one search held. */
export class Findings {
  readonly unread = new Map<string, Omit<Unread, 'url'>>();
  readonly warnings = new Set<string>();
  readonly #sightings: Sighting[] = [];
  readonly #doubtful: (Sighting & { isLeaf: boolean })[] = [];
  readonly #pagesBy = new Map<string, number>();
  readonly #round: string[] = [];
  /** The totals that answers state, and the stores that came from the same address. */
  readonly #totals = new Map<string, { total: number; received: number }>();
  ownPages = 0;
  isCutShort = false;

  get isEmpty(): boolean {
    return this.#sightings.length === 0;
  }

  add(at: string, via: string, { own, isDoubtful, isDirectory, listed, total, isRound }: Harvest): void {
    if (!own && listed.length === 0) return;
    this.unread.delete(at);
    this.#pagesBy.set(via, (this.#pagesBy.get(via) ?? 0) + 1);
    if (own && !isDoubtful) this.ownPages++;
    for (const place of listed) this.#sightings.push({ place, at, isOwnPage: false });
    if (own && isDoubtful)
      this.#doubtful.push({ place: own, at, isOwnPage: true, isLeaf: !isDirectory && listed.length === 0 });
    else if (own) this.#sightings.push({ place: own, at, isOwnPage: true });
    if (isRound) this.#round.push(`${at} (${listed.length})`);
    if (total === undefined) return;
    const series = at
      .replace(/[?&](page|offset|start|skip|from|cursor|pageToken|p)=[^&]*/gi, '')
      .replace(/^([^?&]*)&/, '$1?');
    this.#totals.set(series, { total, received: (this.#totals.get(series)?.received ?? 0) + listed.length });
  }

  #capWarnings(): string[] {
    const short = [...this.#totals]
      .filter(([, { total, received }]) => received < total)
      .map(([url, { total, received }]) => `${url} (${received} of ${total})`);
    const list = (urls: string[]): string =>
      urls.toSorted().slice(0, MAX_NAMED).join(', ') +
      (urls.length > MAX_NAMED ? ` and ${urls.length - MAX_NAMED} more` : '');
    const advice = `Stores may be missing: ask for smaller areas or further pages with ${option('each')}.`;
    return [
      short.length > 0 &&
        `The result looks capped: ${plural(short.length, 'answer')} held fewer stores than the stated total: ${list(short)}. ${advice}`,
      this.#round.length > 0 &&
        `The result looks capped: ${plural(this.#round.length, 'answer')} stopped at a round number: ${list(this.#round)}. ${advice}`,
    ].filter((warning) => warning !== false);
  }

  /** In a chain, an address that the home page or several unrelated pages carry is the company's. */
  #withoutSiteWide(): Sighting[] {
    const counts = new Map<string, number>();
    for (const { place } of this.#doubtful) counts.set(labelOf(place), (counts.get(labelOf(place)) ?? 0) + 1);
    return this.#doubtful.filter(({ place, at, isLeaf }) => {
      if (this.isEmpty || !(isHomePage(at) || (counts.get(labelOf(place)) ?? 0) > 1)) return true;
      if (isLeaf && isStoreUrl(at))
        this.unread.set(at, { kind: 'empty', reason: "it holds only the company's own address" });
      return false;
    });
  }

  finish(): StoreSearch {
    const places = mergeSightings([...this.#sightings, ...this.#withoutSiteWide()]);
    const listedAt = new Set(places.map(({ url }) => urlKey(url)));
    const unread = [...this.unread]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([url, { kind, reason }]) => ({
        url,
        kind,
        reason: listedAt.has(urlKey(url)) ? `${reason}; its store is taken from a list of stores` : reason,
      }));
    const foundBy = [...this.#pagesBy].map(([via, pages]) => ({ via, pages })).sort((a, b) => b.pages - a.pages);
    const capped = this.#capWarnings();
    const isGuessed = this.isEmpty && places.length === 1 && places[0]?.sources.street === 'text';
    const warnings = [...this.warnings, ...capped, ...(isGuessed ? [SINGLE_SHOP] : [])];
    return { places, foundBy, unread, warnings, isCutShort: this.isCutShort || capped.length > 0 };
  }
}
