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
import { type Download, download, type Fetcher } from '../fetch/index.js';
import { decodeText, statusError } from '../net/index.js';

/** The sitemap protocol's own limit, which serves for every kind of list. */
const MAX_LIST_BYTES = 50 * 1024 * 1024;
const MAX_FOLDERS = 4;

export interface SiteOptions {
  fetcher: Fetcher;
  /** The URL that the user named, when the start URL is where it led. */
  namedUrl?: string;
  /** For one list, once decompressed. */
  maxListBytes?: number;
  /** Chooses which of the sitemaps in an index are read, and in what order. */
  pickSitemaps?: (urls: string[]) => string[];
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

const unlessAborted = (error: unknown) => (codeOf(error) === 'ABORTED' ? Promise.reject(error) : undefined);

/** The site whose lists are being looked for. A list that cannot be had never ends the search. */
export class Site {
  readonly start: URL;
  readonly namedUrl: string;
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
    this.namedUrl = options.fetcher.namedUrl(options.namedUrl ?? String(start));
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
    const { fetcher, signal } = this.options;
    const isGuess = basis !== 'declared';
    if (isGuess && ((this.#stalls && basis === 'guessed') || this.#missing.has(url))) return undefined;
    try {
      const retries = basis === 'guessed' ? 0 : undefined;
      const wanted = { url, namedUrl: this.namedUrl, signal, headers: { accept }, retries };
      // A robots.txt that cannot be had is reported with the pages that it keeps out.
      const request = await (isGuess ? fetcher.found(wanted).catch(unlessAborted) : fetcher.invited(wanted));
      if (!request) return undefined;
      const result = await download(fetcher.reader.client, request, this.maxBytes);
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
    const text = textOf(file);
    if (!looksLikeHtml(text)) return { url: file.url, text };
    if (basis === 'declared') this.report(url, badList(url, 'is an HTML page, not a list of pages'));
    return undefined;
  }
}

export const textOf = ({ chunks, contentType }: Download): string =>
  decodeText(Buffer.concat(chunks), { contentType, isMarkup: contentType.includes('html') });

export const badList = (url: string, fault: string): SitesiftError =>
  new SitesiftError('BAD_LIST', `${url} ${fault}.`, { url });
