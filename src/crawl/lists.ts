import { type DiscoverOptions, discover, type Listing } from '../discover/index.js';
import type { Access } from './access.js';
import type { SettledPlan } from './plan.js';

/** Where a start URL landed. */
export interface Landing {
  url: string;
  folder: string;
  namedOrigin: string;
  html?: string;
}

type ListPlan = Pick<SettledPlan, 'ignoreRobots' | 'signal' | 'onWarning'>;

/** Makes discovery go the crawl's way to a site, at its pace. */
export const discoverOptions = (
  access: Access,
  { ignoreRobots, signal, onWarning }: ListPlan,
  namedOrigin: string,
): DiscoverOptions => ({
  ignoreRobots,
  signal,
  client: access.reader.client,
  robots: access.robots,
  namedUrl: access.namedUrl(namedOrigin),
  pace: async (probe) => (await access.turn(probe, namedOrigin, signal)).done(),
  warn: ({ error }) => onWarning?.(error.message),
});

/** What the sitemaps, llms.txt and docs indexes around a landing name, in batches. */
export const listedPages = (
  { url, folder, namedOrigin, html = '' }: Landing,
  access: Access,
  plan: ListPlan,
): AsyncIterable<Listing[]> =>
  discover(url.startsWith(folder) ? url : folder, { ...discoverOptions(access, plan, namedOrigin), html });
