import type { ConvertOptions } from '../content/index.js';
import { CrawledPage, leavesChoice, normaliseUrl, type PageOptions } from '../crawl/index.js';
import { handle } from './drafts/mirror.worker.js';
import { PageIndex } from './page-index.js';
import { type Changes, publish } from './publish.js';
import { inSession } from './session.js';
import { applyTemplate, relearnTemplate } from './site-template.js';

export type GivenPage = { url: string; section?: string } & ({ html: string } | { markdown: string });

async function draftOf(url: string, page: GivenPage, options: PageOptions) {
  const [type, text] = 'html' in page ? ['html', page.html] : ['markdown', page.markdown];
  const headers = { 'content-type': `text/${type}; charset=utf-8` };
  const response = {
    url,
    status: 200,
    headers,
    redirects: [],
    body: Buffer.from(text),
    tier: 'http' as const,
    attempts: [],
  };
  return (await handle(new CrawledPage({ url, id: url, depth: 0, namedOrigin: url }, response), options)).result;
}

/** Makes a mirror of pages that are at hand, such as a local folder's. Their http URLs, below `scope`, may be made up. */
export function mirrorPages(
  folder: string,
  scope: string,
  pages: Iterable<GivenPage> | AsyncIterable<GivenPage>,
  { signal, dryRun, ...options }: ConvertOptions & { signal?: AbortSignal; dryRun?: boolean } = {},
): Promise<Changes> {
  return inSession(folder, { source: [scope], options: {}, signal, dryRun }, async (session) => {
    const { store, before } = session;
    store.clear();
    for await (const page of pages) {
      const url = normaliseUrl(page.url) ?? page.url;
      const drafted = await draftOf(url, page, { ...options, sketches: leavesChoice(options) });
      if (!drafted) continue;
      const { draft, outline, sketched, ...facts } = drafted;
      store.addPage({ ...facts, url, identities: [] }, draft, outline);
      if (sketched) store.sketches.add(url, sketched);
      store.addListing({ url, source: 'given', section: page.section });
    }
    await applyTemplate(session, options);
    await relearnTemplate(session, options);
    const index = new PageIndex(store, new Map(), [scope], (url) => before.has(url));
    return publish(index, { scope: [scope], failed: [], dead: [] }, session);
  });
}
