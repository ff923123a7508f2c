import { plural } from '../../core/index.js';
import type { Place } from '../place.js';
import { urlKey } from '../values/same.js';
import { mergeSightings, type Sighting } from './merge.js';
import type { Harvest } from './messages.js';

/** A page that should have given a store and did not. */
export interface Unread {
  url: string;
  reason: string;
}

/** What a search came to. */
export interface StoreSearch {
  places: Place[];
  /** The ways by which stores were found, the most fruitful first. */
  foundBy: { via: string; pages: number }[];
  unread: Unread[];
  /** Why the result may be incomplete. */
  warnings: string[];
}

const MAX_NAMED = 3;

/** Gathers what the pages and answers of one search held. */
export class Findings {
  readonly unread = new Map<string, string>();
  readonly warnings = new Set<string>();
  readonly #sightings: Sighting[] = [];
  readonly #pagesBy = new Map<string, number>();
  readonly #round: string[] = [];
  /** The totals that answers state, and the stores that came from the same address. */
  readonly #totals = new Map<string, { total: number; received: number }>();
  ownPages = 0;

  get isEmpty(): boolean {
    return this.#sightings.length === 0;
  }

  add(at: string, via: string, { own, listed, total, isRound }: Harvest): void {
    if (!own && listed.length === 0) return;
    this.unread.delete(at);
    this.#pagesBy.set(via, (this.#pagesBy.get(via) ?? 0) + 1);
    if (own) this.ownPages++;
    for (const place of own ? [own, ...listed] : listed) this.#sightings.push({ place, at, isOwnPage: place === own });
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
    const advice = 'Stores may be missing: ask for smaller areas or further pages with --each.';
    return [
      short.length > 0 &&
        `The result looks capped: ${plural(short.length, 'answer')} held fewer stores than the stated total: ${list(short)}. ${advice}`,
      this.#round.length > 0 &&
        `The result looks capped: ${plural(this.#round.length, 'answer')} stopped at a round number: ${list(this.#round)}. ${advice}`,
    ].filter((warning) => warning !== false);
  }

  finish(): StoreSearch {
    const places = mergeSightings(this.#sightings);
    const listedAt = new Set(places.map(({ url }) => urlKey(url)));
    const unread = [...this.unread].sort().map(([url, reason]) => ({
      url,
      reason: listedAt.has(urlKey(url)) ? `${reason}; its store is taken from a list of stores` : reason,
    }));
    const foundBy = [...this.#pagesBy].map(([via, pages]) => ({ via, pages })).sort((a, b) => b.pages - a.pages);
    return { places, foundBy, unread, warnings: [...this.warnings, ...this.#capWarnings()] };
  }
}
