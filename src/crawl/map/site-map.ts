import {
  type Failure,
  isInterrupted,
  option,
  parseWebUrl,
  plural,
  redactUrl,
  throwIfAborted,
} from '../../core/index.js';
import { discover, isSitemapUrl, type Listing, logListings } from '../../discover/index.js';
import { type Embedder, openEmbedder, withEmbedder } from '../../embed/index.js';
import type { Checkpoint } from '../checkpoint.js';
import { discoverOptions } from '../lists.js';
import { Crawl } from '../loop.js';
import type { KnownRequest } from '../messages.js';
import { isAsset } from '../rules/gate.js';
import { folderOf } from '../rules/scope.js';
import { normaliseUrl } from '../rules/urls.js';
import { auditor, type Coverage } from './audit.js';
import type { FoundUrl } from './found-url.js';
import { Ledger, type Order } from './ledger.js';
import { handle, type PageFacts } from './map.worker.js';
import { type MapOptions, type Sources, settleSources } from './options.js';
import { addMeaning, rank } from './rank.js';
import { type MapEvent, Recorder } from './recorder.js';

/** Pages that only lists name are read for their links, unless there are more than this. */
const MAX_LISTED_VISITS = 1000;
/** With a search, the limit cuts the results, and at least this many pages may be read to choose them from. */
const SEARCH_PAGES = 1000;

interface Hooks {
  /** `path` puts each URL after its folder, as a tree needs. */
  sortBy?: Order;
  onEvent?: (event: MapEvent, progress: { done: number; total: number }) => void;
  /** Told of URLs as soon as they are sure to be on the map, in an order that is the same in every run. */
  onFound?: (urls: string[]) => Promise<void>;
  checkpoint?: Checkpoint;
  /** Told of a list that exists, but could not be read whole. */
  onListFailure?: (failure: Failure) => void;
  /** Given the URLs known so far, when Ctrl-C cuts the search short. The iteration then throws. */
  onInterrupt?: (found: Iterable<FoundUrl>) => Promise<void>;
}

/** One map of a site, or one check of a list of URLs. Iterate it once. URLs come once all their sources are known. */
export class SiteMap implements AsyncIterable<FoundUrl> {
  readonly crawl: Crawl<PageFacts>;
  /** Entries of the site's lists that the scope or the patterns rule out. */
  leftOut = 0;
  /** How many URLs match the search. */
  matches?: number;
  readonly #options: MapOptions & Hooks;
  readonly sources: Sources;
  readonly #coverage: Coverage;
  #ledger!: Ledger;
  #told = 0;

  constructor(
    private readonly target: string | string[],
    options: MapOptions & Hooks = {},
  ) {
    const isList = Array.isArray(target);
    const { limit, search } = options;
    this.#options = { ...options, check: isList || options.check };
    this.sources = isList ? { lists: [], followsLinks: false } : settleSources(options);
    const { followsLinks } = this.sources;
    this.#coverage = { hasAllLinks: followsLinks && options.depth === undefined, hasWholeSitemap: false };
    this.crawl = new Crawl({
      ...options,
      start: isList ? target.map((url) => ({ url, anywhere: true })) : [target],
      handlers: { map: { handle, module: 'map', options: { followsLinks } } },
      sitemaps: false,
      keepsOrder: options.onFound !== undefined,
      around: (task, run) => options.checkpoint?.task(task, run) ?? run(),
      depth: followsLinks ? options.depth : 0,
      limit: limit && search ? Math.max(limit, SEARCH_PAGES) : limit,
      more: () => this.#unvisited(),
    });
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<FoundUrl> {
    // A model that cannot be had should fail before the site is read, not after.
    if (this.#options.search) await openEmbedder(this.#options);
    this.#ledger = await Ledger.open();
    try {
      await this.#explore().catch((error) => this.#salvage(error));
      await this.#rank();
      yield* this.#results(this.#options.signal);
    } finally {
      this.#ledger.close();
    }
  }

  async #salvage(error: unknown): Promise<never> {
    const { signal, onInterrupt } = this.#options;
    this.#coverage.hasAllLinks = false;
    if (!isInterrupted(signal)) throw error;
    await this.#rank({ semantic: false });
    await onInterrupt?.(this.#results());
    throw error;
  }

  async #explore(): Promise<void> {
    const { target, crawl } = this;
    const { check = false, onEvent } = this.#options;
    const recorder = new Recorder(this.#ledger, crawl.gate, check);
    let hasBegun = Array.isArray(target);
    if (Array.isArray(target)) {
      this.#ledger.name(target.map((url) => ({ url: redactUrl(parseWebUrl(url).href), source: 'input' })));
      this.#ledger.fixOrder();
    }
    for await (const event of crawl) {
      onEvent?.(event, crawl.progress);
      if (!hasBegun) await this.#readLists(event, recorder);
      recorder.addEvent(event);
      await this.#tell(hasBegun ? event : undefined);
      if (!hasBegun && !check && (!this.sources.followsLinks || this.#isFull())) break;
      hasBegun = true;
    }
    await this.#tell();
    this.leftOut = recorder.leftOut;
    if (crawl.report.stoppedBy || crawl.report.failed > 0) this.#coverage.hasAllLinks = false;
  }

  /** Tells of the URLs that an event has settled or, without one, of all that are still untold. */
  async #tell(event?: MapEvent): Promise<void> {
    const { onFound, limit = Infinity } = this.#options;
    if (!onFound) return;
    const settled = event && [event.task.url, normaliseUrl(event.url) ?? ''].filter((url) => this.#ledger.isNews(url));
    for (const batch of settled ? [settled] : this.#ledger.news()) {
      const urls = batch.slice(0, limit - this.#told);
      this.#told += urls.length;
      if (urls.length > 0) await onFound(urls);
    }
  }

  /** The first event is the start page's, which settles the scope. */
  async #readLists(event: MapEvent, recorder: Recorder): Promise<void> {
    const url = normaliseUrl(event.url) as string;
    const { scope } = this.crawl.gate;
    if (!this.#options.scope && (isSitemapUrl(url) || !scope.folderFor(url)))
      this.crawl.gate.widen(isSitemapUrl(url) ? new URL('/', url).href : folderOf(url));
    const html = event.kind === 'page' ? event.result?.html : undefined;
    this.#coverage.start = url;
    this.#coverage.hasAllLinks &&= html !== undefined;
    if (html !== undefined && this.sources.followsLinks) this.#ledger.name([{ url, source: 'links' }]);

    let [hasSitemap, isWhole] = [false, true];
    const warn = (failure: Failure, status?: number): void => {
      const { onWarning, onListFailure } = this.#options;
      // A list that is gone hides nothing.
      const isGone = status === 404 || status === 410;
      isWhole &&= isGone;
      if (onListFailure && !isGone) onListFailure(failure);
      else onWarning?.(failure.error.message);
    };
    const folder = scope.folderFor(url);
    const start = folder && !url.startsWith(folder) ? folder : url;
    for await (const listings of this.#listings(start, event.task.namedOrigin, html ?? '', warn)) {
      throwIfAborted(this.#options.signal);
      const leftOut = recorder.leftOut;
      recorder.addListings(listings);
      hasSitemap ||= listings[0]?.source === 'sitemap' && recorder.leftOut - leftOut < listings.length;
      if (!this.#options.check && this.#isFull()) break;
    }
    this.#ledger.fixOrder();
    this.#coverage.hasWholeSitemap = hasSitemap && isWhole;
  }

  async *#listings(
    start: string,
    namedOrigin: string,
    html: string,
    warn: (failure: Failure, status?: number) => void,
  ): AsyncGenerator<Listing[]> {
    const { logs = [], onWarning, waybackEndpoint, searchUrl, maxListBytes, subdomains } = this.#options;
    const shared = discoverOptions(this.crawl.fetcher, this.#options, namedOrigin);
    yield* discover(start, {
      ...shared,
      sources: this.sources.lists,
      html,
      guessesDocs: true,
      warn,
      waybackEndpoint,
      searchUrl,
      maxListBytes,
      subdomains,
    });
    for (const path of logs) yield* logListings(path, new URL(start), onWarning);
  }

  #isFull(): boolean {
    const { limit, search } = this.#options;
    return limit !== undefined && !search && this.#ledger.count('named', limit) >= limit;
  }

  /** What is left to request once the links have run out. */
  *#unvisited(): Generator<KnownRequest> {
    const { check, depth, onWarning } = this.#options;
    const count = check ? 0 : this.#ledger.count('unvisitedListed');
    if (count > MAX_LISTED_VISITS) {
      return onWarning?.(
        `${plural(count, 'page')} that no link leads to were listed but not read for links of their own. Pass ${option('check')} to read them.`,
      );
    }
    const origin = { depth: this.sources.followsLinks ? (depth ?? 1) : 0 };
    for (const rows of this.#ledger.batches(check ? 'unvisited' : 'unvisitedListed')) {
      for (const { url } of rows) {
        if (check) yield { ...origin, url, method: isAsset(url) ? 'HEAD' : undefined };
        // A #/route would take a browser.
        else if (!isAsset(url) && !url.includes('#')) yield { ...origin, url };
      }
    }
  }

  async #rank(options: MapOptions = this.#options): Promise<void> {
    const { check, search } = this.#options;
    if (!search) return;
    const selection = check ? 'checked' : 'named';
    this.matches = rank(this.#ledger, selection, search);
    const byMeaning = (embedder: Embedder) => addMeaning(this.#ledger, selection, search, embedder, options);
    this.matches += (await withEmbedder(options, byMeaning)) ?? 0;
  }

  *#results(signal?: AbortSignal): Generator<FoundUrl> {
    const { check, search, sortBy, limit } = this.#options;
    const selection = check ? 'checked' : 'named';
    const audit = check ? auditor(this.#ledger, this.#coverage) : undefined;
    for (const rows of this.#ledger.batches(selection, sortBy, limit)) {
      throwIfAborted(signal);
      for (const row of rows) {
        const { url, sources, title, lastmod, score = 0 } = row;
        const found = { url, sources, ...(title && { title }), ...(lastmod && { lastmod }), ...(search && { score }) };
        yield audit ? audit(found, row) : found;
      }
    }
  }
}
