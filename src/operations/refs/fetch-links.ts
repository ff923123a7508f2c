import type { Document } from '../../core/index.js';
import { option } from '../../core/index.js';
import { Fetcher } from '../../fetch/index.js';
import { linksOf } from '../../refs/index.js';
import type { Run } from '../operation.js';
import type { FetchLinksInput } from './definition.js';
import { openStore } from './folders.js';
import { saveAll } from './save.js';

export const run: Run<FetchLinksInput, unknown> = async (input, context) => {
  const store = await openStore(input);
  const reference = store.get(input.id);
  const urls = (await linksOf(reference)).map(({ url }) => url);
  const fetcher = new Fetcher(input);
  // The page chose these links, so they get no more trust than those that a crawl finds.
  const read = async (url: string): Promise<Document> =>
    (await fetcher.reader.readPage(await fetcher.found({ url, namedUrl: reference.url }))).document;
  const { limit = urls.length } = input;
  if (urls.length > limit)
    context.warn(`${option('limit')} leaves out ${urls.length - limit} of ${urls.length} links.`);
  try {
    return await saveAll(urls.slice(0, limit), { ...input, store, read }, context);
  } finally {
    await fetcher.close();
  }
};
