import { parseWebUrl, throwIfAborted } from '../../core/index.js';
import { Fetcher } from '../../fetch/index.js';
import type { RawPage } from '../../read/index.js';
import type { Job } from './job.js';

/** Fetches single files of a site, apart from its crawl. Close it. */
export class SiteFiles extends Fetcher {
  readonly #origin: string;

  constructor(source: string, options: Job['options']) {
    super(options, [source]);
    this.#origin = parseWebUrl(source).origin;
  }

  async fetch(url: string, retries?: number): Promise<RawPage> {
    return this.reader.fetch(await this.found({ url, retries, namedUrl: this.#origin, tier: 'http' }));
  }

  /** For what most sites lack, so that failing in any way only means that it is not there. */
  async probe(url: string): Promise<{ page?: RawPage; status?: number }> {
    const page = await this.fetch(url, 0).catch(() => undefined);
    throwIfAborted(this.options.signal);
    return { status: page?.status, page: page?.status === 200 ? page : undefined };
  }
}
