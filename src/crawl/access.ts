import { parseWebUrl, SitesiftError } from '../core/index.js';
import { RobotsCache } from '../discover/index.js';
import { Reader } from '../read/index.js';
import { LocalPacer, type Pacer, type Turn } from './pacer.js';
import type { SettledPlan } from './plan.js';

/** A `Crawl-delay` above this is obeyed, but the user hears why the crawl is slow. */
const NOTABLE_DELAY_MS = 5000;

/** A crawl's way to its sites: one reader, their robots.txt, and the pace that each allows. */
export class Access {
  readonly reader: Reader;
  readonly robots: RobotsCache;
  readonly #pacer: Pacer;
  /** Start URLs that hold a password, which the frontier never stores. */
  readonly #withCredentials = new Map<string, string>();
  readonly #slowHosts = new Set<string>();

  constructor(readonly plan: SettledPlan<unknown>) {
    this.reader = new Reader({ requestsPerHost: plan.concurrency, ...plan });
    this.robots = new RobotsCache(this.reader.client);
    this.#pacer = plan.pacer ?? new LocalPacer(plan.concurrency);
    for (const start of plan.start) {
      const url = parseWebUrl(typeof start === 'string' ? start : start.url);
      if (url.username || url.password) this.#withCredentials.set(url.origin, url.href);
    }
  }

  namedUrl(origin: string): string {
    return this.#withCredentials.get(origin) ?? origin;
  }

  /** Throws when robots.txt cannot be had, since that forbids everything without the site having said so. */
  async allows(url: string, namedOrigin: string): Promise<boolean> {
    if (this.plan.ignoreRobots) return true;
    const robots = await this.robots.of(url, this.namedUrl(namedOrigin));
    const { unreachable } = robots;
    if (!unreachable) return robots.allows(url);
    if (unreachable.status === undefined) throw unreachable;
    const message = `${unreachable.url} answered ${unreachable.status}, which forbids crawling for now. Try again later, or pass --ignore-robots if the site is yours.`;
    throw new SitesiftError('ROBOTS_UNREACHABLE', message, { url });
  }

  /** Waits until a request may go to the URL's host. */
  async turn(url: string, namedOrigin: string, signal: AbortSignal | undefined): Promise<Turn> {
    const { ignoreRobots, delayMs, onWarning } = this.plan;
    const { host } = new URL(url);
    const askedMs = ignoreRobots ? 0 : ((await this.robots.of(url, this.namedUrl(namedOrigin))).crawlDelayMs ?? 0);
    if (askedMs >= NOTABLE_DELAY_MS && !this.#slowHosts.has(host)) {
      this.#slowHosts.add(host);
      onWarning?.(`The robots.txt of ${host} asks for ${askedMs / 1000} s between requests, so this will be slow.`);
    }
    const [least, most] = delayMs;
    return this.#pacer.turn(host, Math.max(askedMs, least + Math.random() * (most - least)), signal);
  }
}
