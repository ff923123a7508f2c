import type { ConvertOptions } from '../content/index.js';
import { type Document, usageError } from '../core/index.js';
import { ACCEPT_MARKDOWN, type FetchOptions, HttpClient, statusError } from '../net/index.js';
import { toDocument } from './to-document.js';

export interface ReadOptions extends FetchOptions, Omit<ConvertOptions, 'url'> {
  /** How to fetch. `auto` takes the cheapest way that works. */
  tier?: 'auto' | 'http';
  /** Take the site's own Markdown when it offers any. That comes with little metadata. */
  preferMarkdown?: boolean;
}

const needsHtml = ({ select, remove, full, images, links, formats }: ReadOptions): boolean =>
  Boolean(select || remove || full || images === false || links === false || formats?.length);

/** Reads URLs with one set of options, sharing cookies and per-host limits between them. */
export class Reader {
  readonly client: HttpClient;

  constructor(private readonly options: ReadOptions = {}) {
    if (!/^(auto|http)$/.test(options.tier ?? 'auto'))
      throw usageError(`"${options.tier}" is not a tier. Use auto or http.`);
    this.client = new HttpClient(options);
  }

  async read(url: string): Promise<Document> {
    const started = performance.now();
    const wantsMarkdown = this.options.preferMarkdown && !needsHtml(this.options);
    const response = await this.client.fetch({ url, headers: wantsMarkdown ? { accept: ACCEPT_MARKDOWN } : {} });
    const ms = Math.round(performance.now() - started);
    if (response.status >= 300) throw statusError(response.url, response.status);

    const source = { bytes: response.body, name: response.url, contentType: response.headers['content-type'] };
    const document = await toDocument(source, { ...this.options, url: response.url });
    return { ...document, status: response.status, attempts: [{ tier: 'http', outcome: 'ok', ms }] };
  }
}

/** Fetches an http or https URL and converts it. */
export const read = async (url: string, options: ReadOptions = {}): Promise<Document> => new Reader(options).read(url);
