import { LIMITS, option, usageError } from '../core/index.js';
import type { Listing } from '../discover/index.js';
import type { Fetcher, Politeness } from '../fetch/index.js';
import type { AccessOptions, LinkedFiles } from '../read/index.js';
import type { Frontier } from './frontier/frontier.js';
import type { HandlerSpec } from './handlers/handler.js';
import type { CrawlRequest, KnownRequest, Task, TaskResult, TaskRunner } from './messages.js';

/** Where a crawl goes, and how fast. */
export interface CrawlRules extends Politeness, LinkedFiles {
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
  /** Regular expressions that a URL's path, or with `onFullUrl` all of it, must or must not match. */
  regexes?: { include?: RegExp[]; exclude?: RegExp[]; onFullUrl?: boolean };
  /** `false` follows links only, and reads no sitemap, llms.txt or docs index. */
  sitemaps?: boolean;
  /** `best` needs a query, and is the default with one. */
  order?: 'breadth' | 'depth' | 'best';
  /** Follow the links that best match this text, and stop once new pages add nothing about it. */
  query?: string;
  /** Pages under way at once. */
  concurrency?: number;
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

  /** Lets several crawls in a row share cookies, robots.txt and pace. Whoever made it closes it. */
  fetcher?: Fetcher;
  /** A SQLite file to keep the frontier in. A crawl that is given the same one goes on where this one stopped. */
  stateFile?: string;
  /** In place of `stateFile`: keeps the frontier in the user's folder, under this name, if the crawl is cut off. */
  stateKey?: string;
  /** Gives events in the order in which their tasks began, as a limit does. */
  keepsOrder?: boolean;
  /** Stands between the loop and each task's run, and may answer in its place. */
  around?(task: Task, run: () => Promise<TaskResult<Result>>): Promise<TaskResult<Result>>;
  /** A folder that keeps every answer. A request that it holds is not made again. */
  replay?: string;
  /** These replace the local parts. The crawl closes the frontier and the runner. */
  frontier?: Frontier;
  runner?: TaskRunner<Result>;
}

/** Refuses rules that cannot work together, and fills in what follows from them, before any request. */
export function settlePlan<Result>(plan: CrawlPlan<Result>) {
  const { query, order = query ? 'best' : 'breadth', concurrency = LIMITS.requestsPerHost } = plan;
  if (plan.start.length === 0 && !plan.known) throw usageError('Name a URL to start from.');
  if (order === 'best' && !query) throw usageError(`Best-first order needs a ${option('query')} to rank links by.`);
  if (plan.replay !== undefined && plan.redis !== undefined)
    throw usageError(`${option('replay')} works on one machine, so it cannot be used with ${option('redis')}.`);
  return { ...plan, order, concurrency };
}

export type SettledPlan<Result = unknown> = ReturnType<typeof settlePlan<Result>>;

/** Depth is counted in links, which a list has none of. */
export const readsLists = ({ sitemaps, depth }: CrawlRules): boolean => sitemaps !== false && depth === undefined;

/**
 * What a limit, a depth or a query lets through must not depend on which answer came first. On workers, a limit or a
 * query keeps the order only within each host, so that a slow one does not hold up the rest.
 */
export function orderingOf({ limit, depth, query, redis, keepsOrder }: CrawlPlan): 'all' | 'host' | undefined {
  if ((limit ?? depth ?? query) === undefined && !keepsOrder) return undefined;
  return redis === undefined || depth !== undefined ? 'all' : 'host';
}

/** Whether workers can run the whole crawl, since no code or state of the starter's decides where it goes. */
export const leavesToWorkers = (plan: CrawlPlan): boolean =>
  plan.redis !== undefined &&
  !(plan.query ?? plan.more ?? plan.leaveOut ?? plan.around ?? plan.frontier ?? plan.runner) &&
  Object.values(plan.handlers).every(({ module }) => module !== undefined);
