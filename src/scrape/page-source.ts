import { isWebUrl, option, parseWebUrl, redactUrl, SitesiftError, tryParseUrl } from '../core/index.js';
import { type Checkpoint, RemoteReader } from '../crawl/index.js';
import { type DataPage, type LoadOptions, loadPage, pageOf } from '../extract/index.js';
import { Fetcher } from '../fetch/index.js';
import { decodeText, statusError } from '../net/index.js';
import type { PageRequest, RawPage } from '../read/index.js';
import { OpenedPage, sourceOf } from '../read/index.js';
import { type Adaptive, adaptiveFor } from '../select/index.js';
import type { ScrapeOptions } from './options.js';

/** A page to extract from. */
export interface FetchedPage {
  page: DataPage;
  /** The URL that the user named and that led here. A file without `url` has none. */
  namedUrl?: string;
  /** Absent for a file. */
  response?: RawPage;
}

/** Gets the pages that the user names and those that they lead to, here or from workers. Close it. */
export class PageSource {
  readonly fetcher: Fetcher;
  /** With `redis`. */
  readonly workers?: RemoteReader;

  constructor(
    private readonly options: ScrapeOptions,
    start: string[],
    readonly checkpoint?: Checkpoint,
  ) {
    this.fetcher = new Fetcher(options, start);
    if (options.redis !== undefined) this.workers = new RemoteReader(this.fetcher, options);
  }

  async named(request: PageRequest, isEnough: LoadOptions['isEnough']): Promise<FetchedPage> {
    return this.#load(this.fetcher.named(request), parseWebUrl(String(request.url)).href, isEnough);
  }

  async linked(url: string, { namedUrl }: FetchedPage, isEnough: LoadOptions['isEnough']): Promise<FetchedPage> {
    const target = tryParseUrl(url);
    if (!namedUrl || !target || !isWebUrl(target)) {
      const advice = namedUrl
        ? 'it is not an http or https URL'
        : `the page has no address. Give it one with ${option('url')}`;
      throw new SitesiftError('INVALID_URL', `Cannot follow ${redactUrl(url)}: ${advice}.`);
    }
    return this.#load(await this.fetcher.found({ url, namedUrl }), namedUrl, isEnough);
  }

  /** Something that a browser would load with the page, such as a style sheet. */
  async resource(url: string, { namedUrl }: FetchedPage): Promise<string> {
    const { status, body, headers } = await this.fetcher.reader.client.fetch({ url, namedUrl });
    if (status >= 300) throw statusError(url, status);
    return decodeText(body, { contentType: headers['content-type'] });
  }

  async close(): Promise<void> {
    await this.workers?.close();
    await this.fetcher.close();
  }

  /** The page of a response that a checkpoint has kept. */
  reopen(response: RawPage, namedUrl: string, adaptive: Adaptive | undefined): FetchedPage {
    const { status, headers } = response;
    const page = pageOf(new OpenedPage(sourceOf(response)), { status, headers, adaptive });
    return { page, response, namedUrl };
  }

  async #load(request: PageRequest, namedUrl: string, isEnough: LoadOptions['isEnough']): Promise<FetchedPage> {
    const { adaptive } = this.options;
    const store = await adaptiveFor(adaptive, String(request.url));
    const fetch = async (): Promise<FetchedPage> => {
      const { page, response } = await loadPage(this.workers ?? this.fetcher.reader, request, { adaptive, isEnough });
      if (response.status >= 300) throw statusError(response.url, response.status);
      return { page, response, namedUrl };
    };
    const key = [String(request.url), request.method, request.body];
    return (
      this.checkpoint?.through(
        key,
        fetch,
        ({ response }) => response,
        (response) => this.reopen(response, namedUrl, store),
      ) ?? fetch()
    );
  }
}
