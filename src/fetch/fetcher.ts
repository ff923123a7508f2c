import { option, parseWebUrl, SitesiftError } from '../core/index.js';
import type { Pacer } from '../net/index.js';
import { type PageRequest, Reader, type ReadOptions } from '../read/index.js';
import { RobotsCache, type SharedRobots } from './robots/cache.js';

/** A `Crawl-delay` above this is obeyed, but the user hears why the work is slow. */
const NOTABLE_DELAY_MS = 5000;

export interface Politeness {
  /** The range from which each wait between two requests to one host is drawn, in seconds. */
  delay?: [least: number, most: number];
  /** For a site that is your own. */
  ignoreRobots?: boolean;
}

/** A request for a URL that sitesift found. `namedUrl` is the user's URL that led to it, or only its origin. */
type FoundRequest = Omit<PageRequest, 'url' | 'namedUrl'> & { url: string; namedUrl: string };

/**
 * The one polite fetch. It gives a request its site's robots.txt and pace. The `reader` that is then handed the request
 * picks the tier, and its client takes turns at the host and retries. Close it.
 */
export class Fetcher {
  readonly reader: Reader;
  readonly robots: RobotsCache;
  /** Start URLs that hold a password, which is never stored. */
  readonly #withCredentials = new Map<string, string>();
  readonly #slowHosts = new Set<string>();

  constructor(
    readonly options: ReadOptions & Politeness,
    start: (string | { url: string })[] = [],
  ) {
    this.reader = new Reader(options);
    this.robots = new RobotsCache(this.reader.client);
    for (const one of start) {
      const url = parseWebUrl(typeof one === 'string' ? one : one.url);
      if (url.username || url.password) this.#withCredentials.set(url.origin, url.href);
    }
  }

  /** For a URL that the user named, about which robots.txt has no say. */
  named(request: PageRequest): PageRequest {
    return { ...request, gapMs: this.#delayMs() };
  }

  /** For a list that the site points crawlers to, which keeps to its pace whatever robots.txt forbids. */
  async invited<Request extends FoundRequest>(request: Request): Promise<Request> {
    const { url, namedUrl } = request;
    return {
      ...request,
      namedUrl: this.namedUrl(namedUrl),
      gapMs: Math.max(await this.#askedMs(url, namedUrl), this.#delayMs()),
    };
  }

  /** For any other URL. Throws `ROBOTS_FORBIDDEN`, and so does the fetch when a redirect leads to what is forbidden. */
  async found<Request extends FoundRequest>(request: Request): Promise<Request> {
    const demand = async (url: string): Promise<true> => {
      if (await this.allows(url, request.namedUrl)) return true;
      const message = `robots.txt forbids ${url}. For a site of your own, pass ${option('ignoreRobots')}.`;
      throw new SitesiftError('ROBOTS_FORBIDDEN', message, { url });
    };
    await demand(request.url);
    return this.invited({ follows: (next: URL) => demand(next.href), ...request });
  }

  /** Throws when robots.txt cannot be had, since that forbids everything without the site having said so. */
  async allows(url: string, namedUrl: string): Promise<boolean> {
    if (this.options.ignoreRobots) return true;
    const robots = await this.robots.of(url, this.namedUrl(namedUrl));
    const { unreachable } = robots;
    if (!unreachable) return robots.allows(url);
    if (unreachable.status === undefined) throw unreachable;
    const message = `${unreachable.url} answered ${unreachable.status}, which forbids crawling for now. Try again later, or pass ${option('ignoreRobots')} if the site is yours.`;
    throw new SitesiftError('ROBOTS_UNREACHABLE', message, { url });
  }

  /** The start URL of an origin, if that has a password. */
  namedUrl(origin: string): string {
    return this.#withCredentials.get(origin) ?? origin;
  }

  get urlsWithPasswords(): string[] {
    return [...this.#withCredentials.values()];
  }

  /** Keeps to the pace and robots.txt files of other processes, until the function that it gives is called. */
  share(pacer: Pacer, robots: SharedRobots): () => void {
    const { client } = this.reader;
    const own = client.pacer;
    [client.pacer, this.robots.shared] = [pacer, robots];
    return () => {
      if (client.pacer === pacer) [client.pacer, this.robots.shared] = [own, undefined];
    };
  }

  close(): Promise<void> {
    return this.reader.close();
  }

  #delayMs(): number {
    const [least, most] = this.options.delay ?? [0, 0];
    return (least + Math.random() * (most - least)) * 1000;
  }

  async #askedMs(url: string, namedUrl: string): Promise<number> {
    const { ignoreRobots, onWarning } = this.options;
    const askedMs = ignoreRobots ? 0 : ((await this.robots.of(url, this.namedUrl(namedUrl))).crawlDelayMs ?? 0);
    if (askedMs < NOTABLE_DELAY_MS) return askedMs;
    const { host } = new URL(url);
    if (!this.#slowHosts.has(host))
      onWarning?.(`The robots.txt of ${host} asks for ${askedMs / 1000} s between requests, so this will be slow.`);
    this.#slowHosts.add(host);
    return askedMs;
  }
}
