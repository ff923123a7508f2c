import {
  type CrawlPlan,
  converterSpec,
  convertOptionsOf,
  type HandlerSpec,
  type KnownRequest,
  normaliseUrl,
  type PageOptions,
} from '../crawl/index.js';
import type { Listing } from '../discover/index.js';
import { ACCEPT_MARKDOWN } from '../net/index.js';
import { type DraftedPage, handle } from './drafts/mirror.worker.js';
import type { Manifest, StoredOptions } from './manifest.js';
import { actAlike, type MirrorOptions, wantsOwnMarkdown, wantsTemplate } from './options.js';
import type { PageStore } from './page-store.js';
import { GENERATOR, type Session } from './session.js';
import { validatorsOf } from './update.js';

/** The start pages go first and then the mirrored ones, so that a limit lets the same pages through again. */
const FIRST = Number.MAX_SAFE_INTEGER;

export const draftingHandler = (options: StoredOptions & PageOptions, follows: boolean): HandlerSpec<DraftedPage> =>
  converterSpec('mirror', handle, { ...convertOptionsOf(options), sketches: wantsTemplate(options), follows });

/** A page that has not changed shows no links, so every URL of the last run is asked for by name. */
function* knownRequests(
  { pages, failed, dead }: Manifest,
  headersFor: (url: string) => KnownRequest['headers'],
  deepest: number | undefined,
): Generator<KnownRequest> {
  for (const { url, depth } of pages) yield { url, depth, priority: FIRST - 1, headers: headersFor(url) };
  const others = [...pages.flatMap(({ aliases = [] }) => aliases), ...failed.map(({ url }) => url), ...dead];
  for (const url of others) yield { url, depth: deepest };
}

/** A sitemap's order says nothing about navigation. */
export function noteListings(listings: Listing[], store: PageStore): void {
  store.together(() => {
    for (const listing of listings)
      if (listing.source !== 'sitemap') store.addListing({ ...listing, url: normaliseUrl(listing.url) ?? listing.url });
  });
}

/** The crawl that makes a mirror, or that finds what has changed since its last run. */
export function planMirror(options: MirrorOptions, session: Session): CrawlPlan<DraftedPage> {
  const { source, options: stored, previous, before } = session;
  const isSameStart = previous?.source.join() === source.join();
  // An unchanged page shows no links, and other options may want those that the last run passed over.
  const isRepeat = isSameStart && previous.generator === GENERATOR && actAlike(previous.options, stored);
  const headersFor = (url = '') => (isRepeat && !options.refresh ? validatorsOf(before.get(url), session) : undefined);
  const scope = stored.scope ?? (isSameStart && !previous.options.scope ? previous.scope : undefined);
  // A query chose these pages once, and an update keeps to them.
  const isChosen = stored.query !== undefined && isSameStart && previous.options.query === stored.query;
  const asks = wantsOwnMarkdown(stored) ? { accept: ACCEPT_MARKDOWN } : undefined;
  return {
    ...options,
    ...(isChosen && { query: undefined, order: undefined, limit: before.size }),
    start: options.start.map((url, index) => ({
      url,
      priority: FIRST,
      headers: { ...asks, ...headersFor(source[index]) },
    })),
    scope,
    known: previous && scope && knownRequests(previous, headersFor, stored.depth),
    handlers: { mirror: draftingHandler({ ...stored, readers: options.readers }, true) },
    stateFile: session.work.path('frontier.db'),
    onListings: (listings) => noteListings(listings, session.store),
  };
}
