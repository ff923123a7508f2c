import { type DiscoverOptions, discover, type Listing } from '../discover/index.js';
import type { Fetcher } from '../fetch/index.js';
import type { SettledPlan } from './plan.js';

/** Where a start URL landed. */
export interface Landing {
  url: string;
  folder: string;
  namedOrigin: string;
  html?: string;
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
