import { type CrawlEvent, normaliseUrl } from '../crawl/index.js';
import type { HeaderMap } from '../net/index.js';
import type { DraftedPage } from './drafts/mirror.worker.js';
import type { Session } from './session.js';

/** A date is exact only to the second, so it cannot vouch for a page that was changed in the second it was sent. */
export const trustedDate = ({ 'last-modified': modified, date = '' }: HeaderMap): string | undefined =>
  modified && !(Date.parse(date) <= Date.parse(modified)) ? modified : undefined;

/** Keeps what a mirror needs of one event of its crawl. */
export function recordEvent(event: CrawlEvent<DraftedPage>, { store, options, previous }: Session): void {
  const { task } = event;
  const url = normaliseUrl(event.url) ?? event.url;
  if (event.kind === 'skipped') return;
  const foundOn = previous && task.from;
  store.together(() => {
    for (const hop of [task.url, ...(event.redirects ?? []).map((redirect) => normaliseUrl(redirect.url))])
      if (hop && hop !== url && event.kind !== 'failed' && event.kind !== 'dead')
        store.addFate(hop, { kind: 'alias', to: url });
    if (event.kind === 'failed') store.addFate(task.url, { kind: 'failed', error: event.error });
    else if (event.kind === 'redirect') store.addFate(url, { kind: 'alias', to: event.to });
    else if (event.kind === 'dead' || event.kind === 'unchanged')
      store.addFate(task.url, { kind: event.kind, foundOn });
    else if ('identities' in event && event.result) {
      const { draft, outline, sketched, ...facts } = event.result;
      const record = {
        ...facts,
        url,
        foundOn,
        identities: event.identities.slice(1),
        depth: options.depth === undefined ? undefined : task.depth,
        etag: event.headers.etag,
        lastModified: trustedDate(event.headers),
        variesByAccept: /(^|[\s,])accept\s*(,|$)/i.test(event.headers.vary ?? '') || undefined,
      };
      store.addPage(record, draft, outline);
      if (sketched) store.sketches.add(url, sketched);
    }
  });
}
