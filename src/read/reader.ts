import type { ConvertOptions } from '../content/index.js';
import { type Document, type Quality, usageError } from '../core/index.js';
import { ACCEPT_MARKDOWN, HttpClient, statusError } from '../net/index.js';
import { type Judge, type PageRequest, type RawPage, TIERS } from './tiers/messages.js';
import type { AccessOptions } from './tiers/options.js';
import { sourceOf, toDocument } from './to-document.js';

export interface ReadOptions extends AccessOptions, Omit<ConvertOptions, 'url'> {
  /** Take the site's own Markdown when it offers any. That comes with little metadata. */
  preferMarkdown?: boolean;
  /** Can turn down a tier's Document, so that the next tier is tried. */
  judge?: Judge<Document>;
}

const needsHtml = ({ select, remove, full, images, links, formats }: ReadOptions): boolean =>
  Boolean(select || remove || full || images === false || links === false || formats?.length);

/** Reads URLs with one set of options, sharing cookies, per-host limits and a browser between them. Close it. */
export class Reader {
  /** For what is no page, such as robots.txt. It has the reader's session and proxies. */
  readonly client: HttpClient;

  constructor(private readonly options: ReadOptions = {}) {
    if (![...TIERS, 'auto'].includes(options.tier ?? 'auto'))
      throw usageError(`"${options.tier}" is not a tier. Use auto, ${TIERS.join(', ')}.`);
    this.client = new HttpClient(options);
  }

  /** Gets a response without converting it, so only a refusal escalates. Any status is a response. */
  async fetch(request: PageRequest): Promise<RawPage> {
    const started = performance.now();
    const response = await this.client.fetch(request);
    const outcome = response.status < 300 ? 'ok' : `status ${response.status}`;
    return {
      ...response,
      tier: 'http',
      attempts: [{ tier: 'http', outcome, ms: Math.round(performance.now() - started) }],
    };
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
    const page = await this.fetch(request);
    const result = page.status < 300 ? await examine(page) : undefined;
    if (result) await judge?.(result, page);
    return { page, result };
  }

  /** The Document, and the page that it was made from. */
  async readPage(request: PageRequest): Promise<{ document: Document; page: RawPage }> {
    const wantsMarkdown = this.options.preferMarkdown && !needsHtml(this.options);
    const { page, result } = await this.load(
      { ...request, headers: { ...(wantsMarkdown && { accept: ACCEPT_MARKDOWN }), ...request.headers } },
      (raw) => toDocument(sourceOf(raw), { ...this.options, url: raw.url }),
      this.options.judge,
    );
    if (!result) throw statusError(page.url, page.status);
    return { document: { ...result, status: page.status, attempts: page.attempts }, page };
  }

  async read(url: string): Promise<Document> {
    return (await this.readPage({ url })).document;
  }

  /** Ends the browser, if one was started. */
  async close(): Promise<void> {}
}

/** Fetches an http or https URL and converts it. */
export async function read(url: string, options: ReadOptions = {}): Promise<Document> {
  const reader = new Reader(options);
  try {
    return await reader.read(url);
  } finally {
    await reader.close();
  }
}
