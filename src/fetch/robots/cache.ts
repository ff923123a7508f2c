import { codeOf, type SitesiftError, toSitesiftError, tryParseUrl } from '../../core/index.js';
import { type HttpClient, statusError } from '../../net/index.js';
import { download } from '../download.js';
import { parseRobots, type Robots } from './parse.js';

// RFC 9309 asks for at least 500 KiB, and for a new copy each day.
const MAX_BYTES = 1024 * 1024;
const MAX_AGE_MS = 24 * 60 * 60 * 1000;

const forbidAll = (unreachable: SitesiftError): Robots => ({ allows: () => false, sitemaps: [], unreachable });

export interface RobotsFile {
  /** After redirects. */
  url: string;
  base64: string;
}

/** Gives the file that another process has fetched, or else fetches it for all. */
export type SharedRobots = (origin: string, fetch: () => Promise<RobotsFile>) => Promise<RobotsFile>;

/** Fetches the robots.txt of each origin once. */
export class RobotsCache {
  shared?: SharedRobots;
  readonly #origins = new Map<string, { robots: Promise<Robots>; expires: number }>();

  constructor(private readonly client: HttpClient) {}

  /** `namedUrl` is the URL that the user named, as in any request. */
  of(url: string | URL, namedUrl = url): Promise<Robots> {
    const { origin } = typeof url === 'string' ? new URL(url) : url;
    const known = this.#origins.get(origin);
    if (known && known.expires > Date.now()) return known.robots;
    const robots = this.#read(origin, namedUrl);
    this.#origins.set(origin, { robots, expires: Date.now() + MAX_AGE_MS });
    return robots;
  }

  async #read(origin: string, namedUrl: string | URL): Promise<Robots> {
    const fetch = (): Promise<RobotsFile> => this.#fetch(`${origin}/robots.txt`, namedUrl);
    try {
      const { url, base64 } = await (this.shared?.(origin, fetch) ?? fetch());
      const robots = parseRobots(Buffer.from(base64, 'base64'));
      return { ...robots, sitemaps: robots.sitemaps.flatMap((sitemap) => tryParseUrl(sitemap, url)?.href ?? []) };
    } catch (error) {
      if (codeOf(error) === 'ABORTED') throw error;
      const isAsMissing = codeOf(error) === 'TOO_MANY_REDIRECTS' || codeOf(error) === 'BAD_REDIRECT';
      return isAsMissing ? parseRobots('') : forbidAll(toSitesiftError(error));
    }
  }

  async #fetch(url: string, namedUrl: string | URL): Promise<RobotsFile> {
    const request = { url, namedUrl, isUnpaced: true, headers: { accept: 'text/plain,*/*;q=0.8' } };
    const { status, chunks, cutShort, url: finalUrl } = await download(this.client, request, MAX_BYTES);
    if (status >= 500 || status === 429) throw statusError(url, status);
    if (cutShort && cutShort.code !== 'BODY_TOO_LARGE') throw cutShort;
    const bytes = Buffer.concat(chunks);
    // Half a rule would match more than its author meant.
    return { url: finalUrl, base64: bytes.toString('base64', 0, cutShort && bytes.lastIndexOf('\n') + 1) };
  }
}
