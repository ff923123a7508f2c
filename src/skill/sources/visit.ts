import { parseWebUrl, SitesiftError, throwIfAborted } from '../../core/index.js';
import { Access, settlePlan } from '../../crawl/index.js';
import type { RawPage } from '../../read/index.js';
import type { Job } from './job.js';

/** Single requests to a site before its crawl, as polite as the crawl's own. Close it. */
export class Visit {
  readonly #access: Access;
  readonly #origin: string;

  constructor(
    source: string,
    private readonly options: Job['options'],
  ) {
    this.#access = new Access(settlePlan({ ...options, start: [source], handlers: {} }));
    this.#origin = parseWebUrl(source).origin;
  }

  async fetch(url: string, retries?: number): Promise<RawPage> {
    if (!(await this.#access.allows(url, this.#origin)))
      throw new SitesiftError(
        'ROBOTS_FORBIDDEN',
        `robots.txt forbids ${url}. For a site of your own, pass --ignore-robots.`,
      );
    const turn = await this.#access.turn(url, this.#origin, this.options.signal);
    const request = { url, retries, namedUrl: this.#access.namedUrl(this.#origin), tier: 'http' } as const;
    return this.#access.reader.fetch(request).finally(() => turn.done());
  }

  /** For what most sites lack, so that failing in any way only means that it is not there. */
  async probe(url: string): Promise<{ page?: RawPage; status?: number }> {
    const page = await this.fetch(url, 0).catch(() => undefined);
    throwIfAborted(this.options.signal);
    return { status: page?.status, page: page?.status === 200 ? page : undefined };
  }

  close(): Promise<void> {
    return this.#access.reader.close();
  }
}
