import {
  type Access,
  Crawl,
  type CrawlEvent,
  type HandlerSpec,
  type KnownRequest,
  namedOriginFor,
} from '../crawl/index.js';
import type { MirrorOptions } from './options.js';

/** Further fetches after a mirror's crawl, which keep to its robots.txt, pace and cookies, and follow no link. */
export class Errands {
  readonly #named: Set<string>;

  constructor(
    private readonly options: MirrorOptions & { access: Access },
    source: string[],
  ) {
    this.#named = new Set(source.map((url) => new URL(url).origin));
  }

  async *run<Result>(requests: KnownRequest[], errand: HandlerSpec<Result>): AsyncGenerator<CrawlEvent<Result>> {
    if (requests.length === 0) return;
    const { access, signal, concurrency, onErrand } = this.options;
    const known = requests.map((request) => ({
      ...request,
      anywhere: true,
      namedOrigin: namedOriginFor(request.url, this.#named),
    }));
    const crawl = new Crawl({ access, signal, concurrency, start: [], known, handlers: { errand } });
    for await (const event of crawl) {
      onErrand?.(event.url, crawl.progress);
      yield event;
    }
  }
}
