import { LIMITS, usageError } from '../core/index.js';
import type { Listing } from '../discover/index.js';
import type { AccessOptions } from '../read/index.js';
import type { Access } from './access.js';
import type { Frontier } from './frontier/frontier.js';
import type { HandlerSpec } from './handlers/handler.js';
import type { CrawlRequest, KnownRequest, Visitor } from './messages.js';
import type { Pacer } from './pacer.js';

export const ORDERS = ['breadth', 'depth', 'best'] as const;

/** Where a crawl goes, and how fast. */
export interface CrawlRules {
  /** Stop after exactly this many pages. */
  limit?: number;
  /** Follow at most this many links from a start URL. Sitemaps are then not read. */
  depth?: number;
  /** Follow only URLs that hold one of these. `*` is any text; `^` and `$` are the ends of the path. */
  include?: string[];
  exclude?: string[];
  /** The folders to stay in, as URLs. By default, the folder in which each start URL lands. */
  scope?: string[];
  subdomains?: boolean;
  /** Also read the PDFs that pages link to. */
  pdfs?: boolean;
  /** `false` follows links only, and reads no sitemap, llms.txt or docs index. */
  sitemaps?: boolean;
  /** `best` needs a query, and is the default with one. */
  order?: (typeof ORDERS)[number];
  /** Follow the links that best match this text, and stop once new pages add nothing about it. */
  query?: string;
  /** Pages under way at once. */
  concurrency?: number;
  /** The wait between two requests to one host, or the range from which each is drawn. */
  delayMs?: number | [least: number, most: number];
  /** For a site that is your own. */
  ignoreRobots?: boolean;
  /** A `redis://` or `rediss://` URL. The workers there fetch the pages, and `concurrency` then holds for each host. */
  redis?: string;
}

export interface CrawlPlan<Result = unknown> extends CrawlRules, AccessOptions {
  /** Always fetched, whatever the scope and patterns say. */
  start: (string | CrawlRequest)[];
  /** By name. The first takes the requests that name none. */
  handlers: Record<string, HandlerSpec<Result>>;
  /** Further requests to begin with, which the rules apply to. They need `scope`, or `anywhere`. */
  known?: Iterable<KnownRequest>;
  /** Asked for more such requests whenever none waits. The crawl ends once it gives no new one. */
  more?: () => Iterable<KnownRequest>;
  /** Gives a reason to skip a URL that the rules would let through. */
  leaveOut?: (url: string) => string | undefined;
  /** Told of what the site's own lists name, such as its llms.txt. After a resume, it may be told again. */
  onListings?: (listings: Listing[]) => void;

  /** Lets several crawls in a row share cookies, robots.txt and pace. Whoever made it closes its reader. */
  access?: Access;
  /** A SQLite file to keep the frontier in. A crawl that is given the same one goes on where this one stopped. */
  stateFile?: string;
  /** In place of `stateFile`: keeps the frontier in the user's folder, under this name, if the crawl is cut off. */
  stateKey?: string;
  /** These replace the local parts. The crawl closes the frontier and the visitor. */
  frontier?: Frontier;
  visitor?: Visitor<Result>;
  pacer?: Pacer;
}

function checkCount(name: string, value: number | undefined, least: number): void {
  if (value !== undefined && !(Number.isInteger(value) && value >= least))
    throw usageError(`${name} must be a whole number of at least ${least}, not ${JSON.stringify(value)}.`);
}

/** Checks the rules and fills in their defaults, before any request. */
export function settlePlan<Result>(plan: CrawlPlan<Result>) {
  const { limit, depth, query, delayMs = 0, concurrency = LIMITS.requestsPerHost } = plan;
  const order = plan.order ?? (query ? 'best' : 'breadth');
  const [least, most] = Array.isArray(delayMs) ? delayMs : [delayMs, delayMs];
  if (plan.start.length === 0 && !plan.known) throw usageError('Name a URL to start from.');
  checkCount('limit', limit, 1);
  checkCount('depth', depth, 0);
  checkCount('concurrency', concurrency, 1);
  if (!ORDERS.includes(order)) throw usageError(`"${order}" is not an order. Use ${ORDERS.join(', ')}.`);
  if (order === 'best' && !query) throw usageError('Best-first order needs a --query to rank links by.');
  if (!(least >= 0 && most >= least && most < 2 ** 31))
    throw usageError('The delay must be zero or more, and a range must give its lower end first.');
  return { ...plan, order, concurrency, delayMs: [least, most] as [number, number] };
}

export type SettledPlan<Result = unknown> = ReturnType<typeof settlePlan<Result>>;

/** Depth is counted in links, which a list has none of. */
export const readsLists = ({ sitemaps, depth }: CrawlRules): boolean => sitemaps !== false && depth === undefined;
