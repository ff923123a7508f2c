import type { Captures, Identity, RenderOptions } from '../browser/index.js';
import { USABLE_SCORE } from '../content/index.js';
import {
  type Attempt,
  type Document,
  parseWebUrl,
  type Quality,
  redactUrl,
  type Tier,
  withAttempts,
} from '../core/index.js';
import { ACCEPT_MARKDOWN, type HttpClient, statusError } from '../net/index.js';
import { sourceOf, toDocument } from './opened-page.js';
import { refuseUnusable } from './shortfall.js';
import type { Network } from './sites/context.js';
import { askReaders, type ReaderOptions, readersFor } from './sites/registry.js';
import { markStub } from './sites/stub.js';
import { Escalation } from './tiers/escalate.js';
import { TierFetcher } from './tiers/fetcher.js';
import { isRendered, type Judge, type PageRequest, type RawPage } from './tiers/messages.js';
import { type AccessOptions, needsBrowser, pinnedTier, renderOptionsOf } from './tiers/options.js';
import { wallError } from './tiers/walls.js';

export interface ReadOptions extends AccessOptions, Omit<ReaderOptions, 'url'> {
  /** Take the site's own Markdown when it offers any. That comes with little metadata. */
  preferMarkdown?: boolean;
  /** Can turn down a tier's Document, so that the next tier is tried. */
  judge?: Judge<Document>;
}

const needsHtml = ({ select, remove, keep, explain, full, images, links, formats, metaTags }: ReadOptions): boolean =>
  Boolean(
    select || remove || keep || explain || metaTags || full || images === false || links === false || formats?.length,
  );

/** Reads URLs with one set of options, sharing cookies, per-host limits and a browser between them. Close it. */
export class Reader {
  /** For what is no page, such as robots.txt. It has the reader's session and proxies. */
  readonly client: HttpClient;
  readonly #fetcher: TierFetcher;
  readonly #render: RenderOptions;

  constructor(private readonly options: ReadOptions = {}) {
    this.#render = renderOptionsOf(options);
    this.#fetcher = new TierFetcher(options);
    this.client = this.#fetcher.sessions.main.client;
  }

  /** Gets a response without converting it, so only a refusal escalates. Any status is a response. */
  async fetch(request: PageRequest): Promise<RawPage> {
    return (await new Escalation(this.#fetcher, request, {}).run()).page;
  }

  /**
   * Gets a page, and escalates on the quality that `examine` finds in each 2xx answer. Returns the best one with what
   * `examine` made of it. Another status comes back without a result. A wall that remains is an error.
   */
  async load<T extends { quality?: Quality }>(
    request: PageRequest,
    examine: (page: RawPage) => Promise<T>,
    judge?: Judge<T>,
  ): Promise<{ page: RawPage; result?: T }> {
    const render = { ...this.#render, ...request.render };
    const { page, result, wall, error } = await new Escalation(
      this.#fetcher,
      { ...request, render },
      { examine, judge },
    ).run();
    const session = request.session ?? this.options.session;
    const isBarred = wall && !(wall === 'login-wall' && request.takesLogin);
    const fault = isBarred ? wallError(wall, redactUrl(String(request.url)), page, session) : error;
    if (fault) throw withAttempts(fault, page.attempts);
    return { page, result };
  }

  /** The Document, however poor, and the page that it was made from, unless a site reader did without it. */
  async readPage(request: PageRequest): Promise<{ document: Document; page?: RawPage }> {
    const { options } = this;
    const { document, attempts: early } = await this.#askBeforeFetching(request);
    if (document) return { document: { ...document, status: 200, attempts: early } };

    const wantsMarkdown = options.preferMarkdown && !needsHtml(options);
    try {
      const { page, result } = await this.load(
        { ...request, headers: { ...(wantsMarkdown && { accept: ACCEPT_MARKDOWN }), ...request.headers } },
        async (raw) => {
          const read = await toDocument(sourceOf(raw), { ...options, url: raw.url }, this.#network(request, raw.tier));
          return markStub(read, { ...options, url: redactUrl(parseWebUrl(String(request.url)).href) });
        },
        options.judge,
      );
      if (!result) throw withAttempts(statusError(page.url, page.status), page.attempts);
      const attempts = [...early, ...page.attempts, ...result.attempts];
      return { document: { ...result, status: page.status, attempts }, page };
    } catch (error) {
      throw withAttempts(error, early);
    } finally {
      // The general path gives much less of such a page, or fails for the same cause.
      for (const { reader, outcome } of early)
        if (outcome.startsWith('failed')) options.onWarning?.(`The ${reader} reader ${outcome}`);
    }
  }

  /** Lets the site readers that know the URL try without the page, unless the page itself is wanted. */
  async #askBeforeFetching(request: PageRequest): Promise<{ document?: Document; attempts: Attempt[] }> {
    const url = parseWebUrl(String(request.url));
    const tier = pinnedTier(url, this.options) ?? 'http';
    if (isRendered(tier) || needsBrowser(this.#render) || this.options.formats?.includes('raw'))
      return { attempts: [] };
    const options = { ...this.options, url: redactUrl(url.href) };
    return askReaders(
      readersFor(options),
      (reader, context) => reader.readUrl && (() => reader.readUrl?.(context)),
      options,
      { network: this.#network(request, tier) },
    );
  }

  /** A site reader's requests count as following the page, so credentials and private addresses keep their rules. */
  #network({ url, namedUrl = url, session, signal, gapMs }: PageRequest, tier: Tier): Network {
    const { cookies, cookieFile, headers = {} } = this.options;
    const hasHeader = Object.keys(headers).some((name) => /^cookie$/i.test(name));
    return {
      tier,
      isSignedIn: Boolean(session ?? this.options.session ?? cookies ?? cookieFile) || hasHeader,
      fetch: (request) =>
        this.fetch({ ...request, namedUrl, session, signal, gapMs, tier: tier === 'http' ? 'http' : 'impersonate' }),
    };
  }

  /** The Document, with any captures that were asked for. One that scores below `minQuality` is an error. */
  async read(request: PageRequest | string): Promise<Document & Captures> {
    const { document, page } = await this.readPage(typeof request === 'string' ? { url: request } : request);
    if (!page) return document;
    const { json, screenshot, pdf, snapshot } = page;
    // A picture or the source is worth having even of a page without text.
    if (!screenshot && !pdf && !snapshot && !this.options.formats?.includes('raw'))
      refuseUnusable(document, page.tier, this.options.minQuality ?? USABLE_SCORE);
    const captures = Object.entries({ json, screenshot, pdf, snapshot }).filter(([, value]) => value);
    return { ...document, ...Object.fromEntries(captures) };
  }

  /** The cookies and storage of a session, or of requests that name none. */
  identity(session?: string): Identity {
    return this.#fetcher.sessions.of(session);
  }

  /** Ends the browser, if one was started, and updates a saved session. */
  close(): Promise<void> {
    return this.#fetcher.close();
  }
}
