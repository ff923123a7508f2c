import type { Attempt, Failure, Json, Link } from '../core/index.js';
import type { HeaderMap, Redirect } from '../net/index.js';
import type { PageRequest } from '../read/index.js';

/** Something to fetch, as plain JSON. Method, URL, body, session and handler make it the same as another. */
export interface CrawlRequest extends Pick<PageRequest, 'method' | 'headers' | 'tier' | 'session' | 'render'> {
  url: string;
  body?: string;
  /** The name of one of the crawl's handlers. Without it, the first. */
  handler?: string;
  /** Comes back to the handler as `page.request.data`. */
  data?: Json;
  /** Higher goes first. Without it, the crawl's order decides. */
  priority?: number;
  /** Fetch it exactly as written, whatever the scope, patterns and depth say. robots.txt and the limit still hold. */
  anywhere?: boolean;
  /** Tells apart requests that are otherwise the same, so that each is made. */
  key?: string;
}

/** A request in the frontier. */
export interface Task extends CrawlRequest {
  id: string;
  /** Links followed from a start URL. */
  depth: number;
  /** The origin that the user named, which alone gets credentials. */
  namedOrigin: string;
  /** The first page that led here, or a source such as `sitemap`. A start URL has none. */
  from?: string;
  /** The folder within which redirects are followed at once. Without it, all are. */
  folder?: string;
  /** The user named it outside any crawl, so robots.txt has no say. */
  isNamed?: boolean;
  /** What its handler takes beside ordinary pages. It is set as the task is run, and not stored. */
  takes?: Takes;
}

export interface Takes {
  login?: boolean;
  /** Error statuses, such as `404` or `5xx`. */
  statuses?: string[];
}

/** Which of some statuses an answer has. */
export const statusAmong = (status: number, statuses: string[] = []): string | undefined =>
  status < 400 ? undefined : [`${status}`, `${Math.floor(status / 100)}xx`].find((name) => statuses.includes(name));

/** A request from an earlier crawl, or from a list. It counts as found, one link from the first start URL. */
export type KnownRequest = CrawlRequest & Partial<Pick<Task, 'depth' | 'namedOrigin'>>;

/** What the loop learns from a page besides the handler's result. */
export interface Findings<Result = unknown> {
  result?: Result;
  links?: Link[];
  requests?: CrawlRequest[];
  skip?: string;
  canonical?: string;
  fingerprint?: string;
  /** The page less its numbers and dates, when it might be part of a trap. */
  skeleton?: string;
  /** What the page says about the query. */
  relevance?: { terms: string[]; words: string[] };
  /** A start page's source, in which discovery looks for the site's own lists. */
  html?: string;
}

export interface Answer {
  /** After redirects. */
  url: string;
  status: number;
  headers: HeaderMap;
  redirects: Redirect[];
  attempts: Attempt[];
}

/** How the fetching and handling of one task went, as plain JSON. */
export type TaskResult<Result = unknown> =
  | { kind: 'answered'; answer: Answer; findings?: Findings<Result> }
  | { kind: 'skipped'; reason: string }
  | { kind: 'failed'; error: Failure['error']; status?: number };

/** Fetches and handles tasks, here or on other machines. */
export interface TaskRunner<Result = unknown> {
  /** How many tasks to hand it at once. */
  readonly capacity: number;
  /** Gets ready, so that the capacity is known. */
  open(): Promise<void>;
  /** `backlog` is how many tasks wait. It rejects only when the whole crawl cannot go on. */
  run(task: Task, backlog: number): Promise<TaskResult<Result>>;
  close(): Promise<void>;
}

interface Handled<Result> extends Answer {
  task: Task;
  result?: Result;
  /** Pages that share one of these are the same page. */
  identities: string[];
}

/** What became of one URL. Each comes once, unless the crawl is killed before the next is asked for. */
export type CrawlEvent<Result = unknown> =
  | ({ kind: 'page' } & Handled<Result>)
  | ({ kind: 'duplicate'; of: string } & Handled<Result>)
  | ({ kind: 'unchanged' | 'dead'; task: Task } & Answer)
  | ({ kind: 'redirect'; task: Task; to: string } & Answer)
  | ({ kind: 'skipped'; task: Task; url: string; reason: string } & Partial<Answer>)
  | ({ kind: 'failed'; task: Task } & Failure & Partial<Answer>);

/** Why the loop itself leaves a URL out. Handlers and `leaveOut` add their own reasons. */
export const SKIP = {
  scope: 'out of scope',
  excluded: 'excluded',
  depth: 'too deep',
  asset: 'not a page',
  trap: 'in a trap',
  robots: 'forbidden by robots.txt',
  twin: 'Markdown copy of a page',
} as const;
