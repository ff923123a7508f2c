// What a crawl keeps in Redis. The version of sitesift is part of its state, and a process takes only its own.
import type { Listing } from '../../discover/index.js';
import type { Landing } from '../lists.js';
import type { CrawlEvent, Task, TaskResult } from '../messages.js';

export interface Settings {
  /** The start URL, without its query, for a list of crawls. */
  name: string;
  perHost: number;
  limit?: number;
  /** Whether results are taken in the order in which their tasks went out: all of them, or those of each host. */
  ordered?: 'all' | 'host';
  /** Its starter decides on each task, so workers add no links. */
  isSteered?: boolean;
  isDetached?: boolean;
  /** No more tasks go out while results of this size wait. */
  maxBytes: number;
}

export interface CrawlState extends Settings {
  version: string;
  startedAt: number;
  /** How many tasks have each fate. */
  counts: Record<string, number>;
  /** How many pages the workers take at once. */
  slots: number;
  /** How many tasks are with them. */
  out: number;
  /** The size of the results that wait. */
  bytes: number;
  /** How many pages have been collected, and a name for where they went. */
  collected: number;
  destination?: string;
  collector?: string;
  /** How often its cookies have changed, and how many folders its start URLs have landed in. */
  cookies: number;
  folders: number;
  isOpen?: boolean;
  hasEnded?: boolean;
}

/** What an operation of the script gives. */
export interface Reply {
  jobs?: [id: string, order: string][];
  workers?: { slots?: number; refusal?: string }[];
  /** The public keys of machines that want the crawl's key. */
  asking?: string[];
  key?: string;
  /** The cookies that have changed, and the version that they bring. */
  cookies?: string[];
  version?: number;
  removed?: number;
  isSettled?: boolean;
}

/** A page to fetch, or a landing whose lists are to be read. */
export interface Order {
  task?: Task;
  /** The URL that the user named, where that holds a password. */
  namedUrl?: string;
  landing?: Landing;
}

export interface JobData extends Pick<CrawlState, 'cookies' | 'folders'> {
  /** Encrypted. */
  order: string;
}

/** What a worker says, in the stream of results. */
export interface Posting {
  event?: CrawlEvent;
  /** The keys that the page asked for, to tell whether it is a duplicate. */
  claims?: string[];
  landing?: Landing;
  listings?: Listing[];
  /** The folder whose lists have all been read. */
  listed?: string;
  /** For a steered crawl. */
  answer?: { id: string; ran: TaskResult };
  warning?: string;
}

/** What the script made of it. */
export interface Outcome {
  /** The entries that were new, encrypted. */
  added?: [order: string, skip?: string][];
  /** The id and encrypted URL of the page that this one is a duplicate of. */
  first?: string;
  cookies?: number;
  isEnd?: boolean;
}
