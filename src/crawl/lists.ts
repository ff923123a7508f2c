import { type DiscoverOptions, discover, type Listing } from '../discover/index.js';
import type { Fetcher } from '../fetch/index.js';
import type { Task, TaskResult } from './messages.js';
import type { SettledPlan } from './plan.js';
import type { Gate } from './rules/gate.js';
import { scopeOf } from './rules/scope.js';
import { normaliseUrl } from './rules/urls.js';

/** Where a start URL landed. */
export interface Landing {
  url: string;
  folder: string;
  namedOrigin: string;
  html?: string;
  /** The start URL is missing, so its lists are not read. */
  isSlip?: boolean;
}

/** A frontier's notes of each landing, and of each whose lists have been read, are named with these and the folder. */
export const LANDING = 'landing ';
export const LISTED = 'listed ';

/** Takes the scope from where a start URL landed. */
export function landingOf(task: Task, ran: TaskResult, gate: Gate, { scope }: SettledPlan): Landing | undefined {
  if (task.from !== undefined || ran.kind !== 'answered') return undefined;
  const { answer, findings } = ran;
  const url = normaliseUrl(answer.url) as string;
  const targets = [...(findings?.links ?? []), ...(findings?.requests ?? [])].map((link) => link.url);
  const folder = scope ? gate.scope.folderFor(url) : scopeOf(url, targets);
  // A folder may lack a front page and still have a sitemap.
  const isSlip = answer.status >= 400 && !url.endsWith('/');
  return folder ? { url, folder, namedOrigin: task.namedOrigin, html: findings?.html, isSlip } : undefined;
}

type ListPlan = Pick<SettledPlan, 'signal' | 'onWarning'>;

/** Makes discovery go the crawl's way to a site. */
export const discoverOptions = (
  fetcher: Fetcher,
  { signal, onWarning }: ListPlan,
  namedUrl: string,
): DiscoverOptions => ({
  fetcher,
  signal,
  namedUrl,
  warn: ({ error }) => onWarning?.(error.message),
});

/** What the sitemaps, llms.txt and docs indexes around a landing name, in batches. */
export const listedPages = (
  { url, folder, namedOrigin, html = '' }: Landing,
  fetcher: Fetcher,
  plan: ListPlan,
): AsyncIterable<Listing[]> =>
  discover(url.startsWith(folder) ? url : folder, { ...discoverOptions(fetcher, plan, namedOrigin), html });
