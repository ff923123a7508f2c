import { parseWebUrl, type Quality, redactUrl } from '../../core/index.js';
import type { Fetcher } from '../../fetch/index.js';
import type { PageRequest, RawPage, Reader } from '../../read/index.js';
import type { Handler } from '../handlers/handler.js';
import { type CrawlRules, settlePlan } from '../plan.js';
import { LocalRunner } from '../runner.js';

/** Has the workers fetch single pages, outside any crawl, at each host's pace. Close it. */
export class RemoteReader implements Pick<Reader, 'load'> {
  readonly #runner: LocalRunner<unknown>;

  constructor(fetcher: Fetcher, rules: CrawlRules) {
    this.#runner = new LocalRunner(
      settlePlan({ ...fetcher.options, ...rules, start: [], known: [], handlers: {} }),
      fetcher,
    );
  }

  /** How many pages to ask for at once. */
  async capacity(): Promise<number> {
    await this.#runner.open();
    return this.#runner.capacity;
  }

  async load<T extends { quality?: Quality }>(
    request: PageRequest,
    examine: (page: RawPage) => Promise<T>,
  ): Promise<{ page: RawPage; result?: T }> {
    const { method, headers, tier, session, render, gapMs, follows = () => true } = request;
    const url = parseWebUrl(String(request.url)).href;
    const named = parseWebUrl(String(request.namedUrl ?? url));
    const body = request.body === undefined ? undefined : Buffer.from(request.body).toString();
    const task = { url: redactUrl(url), method, headers, body, tier, session, render };
    const handle: Handler<T> = async ({ response }) => {
      const result = await examine(response);
      return { result, quality: result.quality };
    };
    const { page, result } = await this.#runner.load({
      job: { task: { ...task, id: '', depth: 0, namedOrigin: named.origin }, spec: { handle } },
      namedUrl: named.href,
      follows: async (next) => follows(next),
      gapMs,
      backlog: 0,
    });
    // A handler without a module gets the whole page from the worker.
    return { page: page as RawPage, result: result?.result };
  }

  close(): Promise<void> {
    return this.#runner.close();
  }
}
