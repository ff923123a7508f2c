import { isWebUrl, parseWebUrl, redactUrl, SitesiftError, tryParseUrl } from '../../core/index.js';
import { Access, type CrawlRules, RemoteReader, settlePlan } from '../../crawl/index.js';
import { decodeText, statusError } from '../../net/index.js';
import type { AccessOptions, PageRequest, RawPage } from '../../read/index.js';
import { type LoadOptions, loadPage, type Page } from '../../select/index.js';

/** A page to extract from. */
export interface Visited {
  page: Page;
  /** The URL that the user named and that led here. A file without `--url` has none. */
  namedUrl?: string;
  /** Absent for a file. */
  response?: RawPage;
}

/** Gets the pages that the user names as `read` does, and those that they lead to as a crawl does. */
export class Fetcher {
  readonly access: Access;
  /** With `redis`. They keep to each host's pace by themselves. */
  readonly workers?: RemoteReader;

  constructor(
    readonly options: AccessOptions & CrawlRules & Pick<LoadOptions, 'adaptive'>,
    start: string[] = [],
  ) {
    // A plan needs a start, though only its credentials are used here.
    this.access = new Access(
      settlePlan({ ...options, start: start.length > 0 ? start : ['http://localhost'], handlers: {} }),
    );
    if (options.redis !== undefined) this.workers = new RemoteReader(this.access);
  }

  async named(request: PageRequest, isEnough: LoadOptions['isEnough']): Promise<Visited> {
    const namedUrl = parseWebUrl(String(request.url)).href;
    const load = () => this.#load(request, namedUrl, isEnough);
    return [this.options.delayMs ?? 0].flat().some((ms) => ms > 0) ? this.#inTurn(namedUrl, namedUrl, load) : load();
  }

  async linked(url: string, { namedUrl }: Visited, isEnough: LoadOptions['isEnough']): Promise<Visited> {
    const target = tryParseUrl(url);
    if (!namedUrl || !target || !isWebUrl(target)) {
      const advice = namedUrl ? 'it is not an http or https URL' : 'the page has no address. Give it one with --url';
      throw new SitesiftError('INVALID_URL', `Cannot follow ${redactUrl(url)}: ${advice}.`);
    }
    const allows = (next: URL): Promise<boolean> => this.access.allows(next.href, namedUrl);
    if (!(await allows(target)))
      throw new SitesiftError('SKIPPED', `robots.txt forbids ${url}. For a site of your own, pass --ignore-robots.`, {
        url,
      });
    return this.#inTurn(url, namedUrl, () => this.#load({ url, namedUrl, follows: allows }, namedUrl, isEnough));
  }

  /** Something that a browser would load with the page, such as a style sheet. */
  async resource(url: string, { namedUrl }: Visited): Promise<string> {
    const { status, body, headers } = await this.access.reader.client.fetch({ url, namedUrl });
    if (status >= 300) throw statusError(url, status);
    return decodeText(body, { contentType: headers['content-type'] });
  }

  async close(): Promise<void> {
    await this.workers?.close();
    await this.access.reader.close();
  }

  async #load(request: PageRequest, namedUrl: string, isEnough: LoadOptions['isEnough']): Promise<Visited> {
    const { page, response } = await loadPage(this.workers ?? this.access.reader, request, {
      adaptive: this.options.adaptive,
      isEnough,
    });
    if (response.status >= 300) throw statusError(response.url, response.status);
    return { page, response, namedUrl };
  }

  async #inTurn<T>(url: string, namedUrl: string, work: () => Promise<T>): Promise<T> {
    if (this.workers) return work();
    const turn = await this.access.turn(url, namedUrl, this.options.signal);
    try {
      return await work();
    } finally {
      await turn.done();
    }
  }
}
