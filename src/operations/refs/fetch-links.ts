import { type Document, SitesiftError } from '../../core/index.js';
import { RobotsCache } from '../../discover/index.js';
import { Reader } from '../../read/index.js';
import { linksOf } from '../../refs/index.js';
import { toCacheOptions } from '../cache-fields.js';
import { toCrawlRules } from '../crawl-fields.js';
import { toFetchOptions } from '../fetch-fields.js';
import type { Run } from '../operation.js';
import type { FetchLinksInput } from './definition.js';
import { openLibrary } from './folders.js';
import { saveAll } from './save.js';

export const run: Run<FetchLinksInput, unknown> = async (input, context) => {
  const library = await openLibrary(input);
  const reference = library.get(input.id);
  const urls = (await linksOf(reference)).map(({ url }) => url);
  const options = { ...toFetchOptions(input, context), ...toCacheOptions(input), requestsPerHost: input.concurrency };
  const reader = new Reader(options);
  // The page chose these links, so they get no more trust than those that a crawl finds.
  const namedUrl = reference.url;
  const robots = new RobotsCache(reader.client, { namedUrl });
  async function read(url: string): Promise<Document> {
    const rules = await robots.of(url);
    if (rules.unreachable) throw rules.unreachable;
    if (!rules.allows(url)) throw new SitesiftError('ROBOTS_FORBIDDEN', `robots.txt forbids ${url}.`);
    return (await reader.readPage({ url, namedUrl })).document;
  }
  const limit = toCrawlRules({ ...input, subdomains: false, ignoreRobots: false }, context).limit ?? urls.length;
  if (urls.length > limit) context.warn(`--limit leaves out ${urls.length - limit} of ${urls.length} links.`);
  try {
    return await saveAll(urls.slice(0, limit), { ...input, library, read }, context);
  } finally {
    await reader.close();
  }
};
