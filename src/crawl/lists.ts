import { discover, type Listing } from '../discover/index.js';
import type { Access } from './access.js';
import type { SettledPlan } from './plan.js';

/** Where a start URL landed. */
export interface Landing {
  url: string;
  folder: string;
  namedOrigin: string;
  html?: string;
}

/** What the sitemaps, llms.txt and docs indexes of each landing name, in batches. */
export async function* listedPages(
  landings: Iterable<Landing>,
  access: Access,
  { ignoreRobots, signal, onWarning }: SettledPlan<unknown>,
): AsyncGenerator<{ listings: Listing[]; namedOrigin: string }> {
  for (const { url, folder, namedOrigin, html = '' } of landings) {
    const batches = discover(url.startsWith(folder) ? url : folder, {
      ...{ html, ignoreRobots, signal },
      client: access.reader.client,
      robots: access.robots,
      namedUrl: access.namedUrl(namedOrigin),
      pace: async (probe) => (await access.turn(probe, namedOrigin)).done(),
      warn: ({ error }) => onWarning?.(error.message),
    });
    for await (const listings of batches) yield { listings, namedOrigin };
  }
}
