import {
  fromFailure,
  isWebUrl,
  type Json,
  option,
  parseWebUrl,
  redactUrl,
  SitesiftError,
  tryParseUrl,
} from '../core/index.js';
import { type Checkpoint, type HandlerSpec, RemoteRunner, settlePlan } from '../crawl/index.js';
import { type DataPage, type LoadOptions, loadPage, pageOf } from '../extract/index.js';
import { Fetcher } from '../fetch/index.js';
import { decodeText, statusError } from '../net/index.js';
import type { PageRequest, RawPage } from '../read/index.js';
import { OpenedPage, sourceOf } from '../read/index.js';
import { type Adaptive, adaptiveFor } from '../select/index.js';
import type { Extracted, ExtractOptions } from './extract.worker.js';
import type { Mode } from './modes/index.js';
import type { ScrapeOptions } from './options.js';

/** A page to extract from. */
export interface FetchedPage {
  /** What a worker has sent is parsed only if this is asked for. */
  readonly page: DataPage;
  url: string;
  /** What the mode has found on a worker. */
  found?: Json;
  /** The URL that the user named and that led here. A file without `url` has none. */
  namedUrl?: string;
  /** Absent for a file. */
  response?: RawPage;
}

/** Gets the pages that the user names and those that they lead to, here or from workers. Close it. */
export class PageSource {
  readonly fetcher: Fetcher;
  /** With `redis`. */
  workers?: RemoteRunner<Extracted>;

  constructor(
    private readonly options: ScrapeOptions,
    start: string[],
    readonly checkpoint?: Checkpoint,
  ) {
    this.fetcher = new Fetcher(options, start);
  }

  /** With `redis`, has the workers do for each page what they can of the mode's work. */
  shareWork({ recipe }: Mode): void {
    if (this.options.redis === undefined) return;
    const handlers = { extract: this.handlerFor(recipe, false) };
    this.workers = new RemoteRunner(settlePlan({ ...this.options, start: [], known: [], handlers }), this.fetcher);
  }

  handlerFor(recipe: Mode['recipe'], isCrawl: boolean): HandlerSpec<Extracted> {
    const options: ExtractOptions = { recipe, isCrawl, isAdaptive: Boolean(this.options.adaptive) };
    return { module: 'extract', options };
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

  /** The page of a response that a checkpoint has kept, or that a worker has sent. */
  reopen({ response, found }: Extracted, namedUrl: string, adaptive: Adaptive | undefined): FetchedPage {
    const { url, status, headers } = response;
    let page: DataPage | undefined;
    return {
      get page() {
        page ??= pageOf(new OpenedPage(sourceOf(response)), { status, headers, adaptive });
        return page;
      },
      ...{ url, response, namedUrl, found },
    };
  }

  async #loadOnWorker(workers: RemoteRunner<Extracted>, request: PageRequest, namedUrl: string): Promise<Extracted> {
    const { method, headers, tier, session, render } = request;
    const url = redactUrl(parseWebUrl(String(request.url)).href);
    const body = request.body === undefined ? undefined : Buffer.from(request.body).toString();
    const task = { url, method, headers, body, tier, session, render, handler: 'extract', id: '', depth: 0 };
    const isNamed = request.follows === undefined;
    const origin = { isNamed, from: isNamed ? undefined : 'link', namedOrigin: parseWebUrl(namedUrl).origin };
    const ran = await workers.run({ ...task, ...origin }, 0, namedUrl);
    if (ran.kind === 'failed') throw fromFailure(ran.error, { url, status: ran.status });
    const result = ran.kind === 'answered' ? ran.findings?.result : undefined;
    if (result?.found === undefined && result) new OpenedPage(sourceOf(result.response)).requireText();
    if (result) return result;
    // This throws if robots.txt is what stopped the worker.
    const next = ran.kind === 'answered' ? ran.answer.headers.location : url;
    const target = next && tryParseUrl(next, ran.kind === 'answered' ? ran.answer.url : url);
    if (target && isWebUrl(target)) await request.follows?.(target);
    throw ran.kind === 'answered' ? statusError(ran.answer.url, ran.answer.status) : statusError(url, 403);
  }

  async #load(request: PageRequest, namedUrl: string, isEnough: LoadOptions['isEnough']): Promise<FetchedPage> {
    const { adaptive } = this.options;
    const store = await adaptiveFor(adaptive, String(request.url));
    const fetch = async (): Promise<FetchedPage> => {
      if (this.workers) return this.reopen(await this.#loadOnWorker(this.workers, request, namedUrl), namedUrl, store);
      const { page, response } = await loadPage(this.fetcher.reader, request, { adaptive, isEnough });
      if (response.status >= 300) throw statusError(response.url, response.status);
      return { page, url: page.url, response, namedUrl };
    };
    const key = [String(request.url), request.method, request.body];
    return (
      this.checkpoint?.through(
        key,
        fetch,
        ({ response }) => response,
        (response) => this.reopen({ response }, namedUrl, store),
      ) ?? fetch()
    );
  }
}
