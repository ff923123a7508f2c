import {
  Crawl,
  type CrawlEvent,
  type CrawlPlan,
  type HandlerSpec,
  type KnownRequest,
  namedOriginFor,
} from '../crawl/index.js';

/** Further fetches after a mirror's crawl, which keep to its robots.txt, pace and cookies, and follow no link. */
export class Errands {
  constructor(
    private readonly plan: Pick<CrawlPlan, 'access' | 'signal' | 'concurrency'>,
    private readonly source: string[],
  ) {}

  async *run<Result>(requests: KnownRequest[], spec: HandlerSpec<Result>): AsyncGenerator<CrawlEvent<Result>> {
    const named = new Set(this.source.map((url) => new URL(url).origin));
    const known = requests.map((request) => ({
      ...request,
      anywhere: true,
      namedOrigin: namedOriginFor(request.url, named),
    }));
    if (known.length > 0) yield* new Crawl({ ...this.plan, start: [], known, handlers: { errand: spec } });
  }
}
