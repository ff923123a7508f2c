import { Crawl, type CrawlEvent, type HandlerSpec, type KnownRequest, namedOriginFor } from '../crawl/index.js';
import type { Fetcher } from '../fetch/index.js';
import type { MirrorOptions } from './options.js';

/** Further fetches after a mirror's crawl, which keep to its robots.txt, pace and cookies, and follow no link. */
export class FurtherFetches {
  readonly #named: Set<string>;

  constructor(
    private readonly options: MirrorOptions & { fetcher: Fetcher },
    source: string[],
  ) {
    this.#named = new Set(source.map((url) => new URL(url).origin));
  }

  async *run<Result>(requests: KnownRequest[], handler: HandlerSpec<Result>): AsyncGenerator<CrawlEvent<Result>> {
    if (requests.length === 0) return;
    const { fetcher, signal, concurrency, redis, onFurtherFetch } = this.options;
    const known = requests.map((request) => ({
      ...request,
      anywhere: true,
      namedOrigin: namedOriginFor(request.url, this.#named),
    }));
    const crawl = new Crawl({ fetcher, signal, concurrency, redis, start: [], known, handlers: { further: handler } });
    for await (const event of crawl) {
      onFurtherFetch?.(event.url, crawl.progress);
      yield event;
    }
  }
}
