import type { Json, JsonObject } from '../../core/index.js';
import type { Place } from '../place.js';

/** Why a request is made. It travels with the request. */
export interface Lead extends JsonObject {
  /** How it was found, in words for the summary. */
  via: string;
  /** The page from which the search began. Without it, the page is read and no link is followed. */
  root?: string;
  /** How many pages in a row led here without holding a store. */
  misses?: number;
  /** Nothing says that it is about stores, so it is no loss if it fails. */
  isGuess?: boolean;
  /** The link to it offered to find a store. */
  isFinder?: boolean;
  platform?: string;
}

export const VIA = {
  given: 'what you named',
  sitemap: 'the sitemap',
  directory: 'directory pages',
  feed: 'a data feed',
  browser: 'the browser',
} as const;

/** What one page or response held. */
export interface Harvest {
  own?: Place;
  /** See `PageStores`. */
  isDoubtful?: boolean;
  listed: Place[];
  /** Whether it leads on to pages below it. */
  isDirectory?: boolean;
  isProduct?: boolean;
  isData?: boolean;
  /** Whether it has so little text that scripts may be meant to fill it. */
  isShell?: boolean;
  /** Whether a further request goes on where this answer ends. */
  continues?: boolean;
  /** How many stores the answer says there are in all. */
  total?: number;
  /** Whether it stops at a number at which services cut their answers off. */
  isRound?: boolean;
}

export interface HarvestOptions {
  /** For addresses that do not show their country. */
  country?: string;
  /** The user's own way to read a page, as its file has it. */
  schema?: Json;
  include?: string[];
  exclude?: string[];
}
