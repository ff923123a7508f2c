import {
  codeOf,
  type Failure,
  isWebUrl,
  redactUrl,
  SitesiftError,
  toFailure,
  toSitesiftError,
  tryParseUrl,
} from '../core/index.js';
import { decodeText, type HttpClient, statusError } from '../net/index.js';
import { type Download, download } from './download.js';
import { RobotsCache } from './robots/cache.js';

/** The sitemap protocol's own limit, which serves for every kind of list. */
const MAX_LIST_BYTES = 50 * 1024 * 1024;
const MAX_FOLDERS = 4;

export interface SiteOptions {
  client: HttpClient;
  robots?: RobotsCache;
  ignoreRobots?: boolean;
  /** The URL that the user named, when the start URL is where it led. */
  namedUrl?: string | URL;
  /** For one list, once decompressed. */
  maxListBytes?: number;
  /** Chooses which of the sitemaps in an index are read, and in what order. */
  pickSitemaps?: (urls: string[]) => string[];
  /** Awaited before each request. */
  pace?: (url: string) => Promise<void>;
  /** Told of each list that is known to exist but was not read whole. */
  warn?: (failure: Failure, status?: number) => void;
  signal?: AbortSignal;
}

/**
 * `declared`: the site pointed to the file. `guessed`: it may well not exist, so no fault is reported.
 * `usual`: a guess, but one so often right that a failure to answer may hide pages.
 */
export type Basis = 'declared' | 'guessed' | 'usual';

/** An absolute http or https URL without credentials, or nothing. */
export function webUrl(reference: string, base?: string | URL): string | undefined {
  const url = tryParseUrl(reference, base);
  return url && isWebUrl(url) ? (url.username || url.password ? redactUrl(url.href) : url.href) : undefined;
}

/** Single-page apps answer every path with their page. */
const looksLikeHtml = (text: string): boolean =>
  /^\s*(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!doctype\s+html|html|head|body|script|meta|title)[\s>]/i.test(
    text.slice(0, 2000),
  );

/** The site whose lists are being looked for. A list that cannot be had never ends the search. */
export class Site {
  readonly start: URL;
  readonly robots: RobotsCache;
  readonly maxBytes: number;
  /** The start URL's folder, the nearest folders above it, and the root. */
  readonly folders: string[];
  /** A site that leaves one guess hanging would cost a time-out for each. */
  #stalls = false;
  readonly #missing = new Set<string>();

  constructor(
    start: string | URL,
    readonly options: SiteOptions,
  ) {
    this.start = new URL(redactUrl(String(start)));
    this.options = { ...options, namedUrl: options.namedUrl ?? start };
    this.robots = options.robots ?? new RobotsCache(options.client, this.options);
    this.maxBytes = options.maxListBytes ?? MAX_LIST_BYTES;
    const above = Array.from(
      { length: MAX_FOLDERS },
      (_, steps) => new URL(`./${'../'.repeat(steps)}`, this.start).href,
    );
    this.folders = [...new Set([...above, `${this.start.origin}/`])];
  }

  report(url: string, error: unknown): void {
    if (codeOf(error) === 'ABORTED') throw error;
    this.options.warn?.(toFailure(url, error), toSitesiftError(error).status);
  }

  async download(url: string, basis: Basis, accept = '*/*'): Promise<Download | undefined> {
    const { client, namedUrl, pace, signal } = this.options;
    const isGuess = basis !== 'declared';
    try {
      // What robots.txt forbids is not probed, but a list that the site points to is meant for crawlers.
      if (isGuess && ((this.#stalls && basis === 'guessed') || this.#missing.has(url) || !(await this.#allows(url))))
        return undefined;
      await pace?.(url);
      const follows = isGuess ? (next: URL) => this.#allows(next) : undefined;
      const request = {
        url,
        namedUrl,
        signal,
        follows,
        headers: { accept },
        retries: basis === 'guessed' ? 0 : undefined,
      };
      const result = await download(client, request, this.maxBytes);
      if (result.status >= 300) throw statusError(url, result.status);
      if (result.cutShort) this.report(url, result.cutShort);
      return result;
    } catch (error) {
      this.#missing.add(url);
      const { code, status = 0 } = toSitesiftError(error);
      this.#stalls ||= isGuess && code === 'TIMEOUT';
      const isUnanswered = status >= 500 || status === 429 || code === 'CONNECTION_LOST';
      if (!isGuess || code === 'ABORTED' || code === 'TIMEOUT' || (basis === 'usual' && isUnanswered))
        this.report(url, error);
      return undefined;
    }
  }

  /** Fetches a text file. An HTML page in its place counts as missing. */
  async text(url: string, basis: Basis): Promise<{ url: string; text: string } | undefined> {
    const file = await this.download(url, basis);
    if (!file) return undefined;
    const text = await textOf(file);
    if (!looksLikeHtml(text)) return { url: file.url, text };
    if (basis === 'declared') this.report(url, badList(url, 'is an HTML page, not a list of pages'));
    return undefined;
  }

  async #allows(url: string | URL): Promise<boolean> {
    return this.options.ignoreRobots === true || (await this.robots.of(url, this.options.namedUrl)).allows(url);
  }
}

export const textOf = ({ chunks, contentType }: Download): Promise<string> =>
  decodeText(Buffer.concat(chunks), { contentType, isMarkup: contentType.includes('html') });

export const badList = (url: string, fault: string): SitesiftError =>
  new SitesiftError('BAD_LIST', `${url} ${fault}.`, { url });
