import { parseWebUrl, spellFailure, usageError } from '../core/index.js';
import { Crawl, type CrawlEvent, type CrawlRequest, failureOf, RedisFingerprints } from '../crawl/index.js';
import type { OptionsOf } from '../operations/index.js';
import { DEFINITION, type SpiderCode, type SpiderStats, screened, toHandlerSpecs } from '../spider/index.js';
import type { callFields, spiderFields } from './fields.js';

export interface SpiderDefinition<Item = unknown, Name extends string = string>
  extends SpiderCode<Item, Name>,
    Omit<OptionsOf<typeof spiderFields & typeof callFields>, keyof SpiderCode<Item>> {}

/** Checks the options of the crawl, which are all that is not the spider's own code. */
async function optionsOf(definition: SpiderDefinition<unknown>) {
  const [{ settleOptions }, { spiderFields }] = await Promise.all([import('./options.js'), import('./fields.js')]);
  const {
    name: _name,
    start: _start,
    handlers: _handlers,
    onRequest: _request,
    onPage: _page,
    onItem: _item,
    onEnd: _end,
    ...given
  } = definition;
  const { screenshot, pdf, snapshot, ...options } = await settleOptions('A Spider', given, spiderFields);
  return { ...options, snapshot: Boolean(screenshot || pdf || snapshot) };
}

const toRequest = (start: string | CrawlRequest): CrawlRequest => (typeof start === 'string' ? { url: start } : start);

/** Crawls with your own handlers. Iterate it to run it: pages are fetched only as fast as their items are taken. */
export class Spider<Item = unknown, Name extends string = string> implements AsyncIterable<Item> {
  readonly stats: SpiderStats = { pages: 0, items: 0, dropped: 0, failures: [], skipped: {}, waiting: 0 };
  readonly #definition: SpiderDefinition<Item>;
  #pause: { over: Promise<void>; end: () => void } | undefined;
  #isStopping = false;

  constructor(definition: SpiderDefinition<Item, Name>) {
    if (
      !definition?.start ||
      Object.values(definition.handlers ?? {}).filter((handler) => typeof handler === 'function').length === 0
    )
      throw usageError('A spider needs `start`, a URL, and `handlers`, with at least one generator function.');
    this.#definition = definition as unknown as SpiderDefinition<Item>;
    Object.defineProperty(this, DEFINITION, { value: definition });
  }

  /** Starts no further request until `resume`. Those under way are finished. */
  pause(): void {
    let end = (): void => undefined;
    const over = new Promise<void>((resolve) => {
      end = resolve;
    });
    this.#pause ??= { over, end };
  }

  resume(): void {
    this.#pause?.end();
    this.#pause = undefined;
  }

  /** Ends the iteration once the current page's items have been taken. With a `stateFile`, none is lost or repeated. */
  stop(): void {
    this.#isStopping = true;
    this.resume();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Item> {
    const definition = this.#definition;
    const options = await optionsOf(definition as SpiderDefinition<unknown>);
    const { redis, adaptive, signal } = options;
    const { name } = definition;
    const start = await screened([definition.start].flat().map(toRequest), definition);
    const scope = options.scope ?? start.map(({ url }) => `${parseWebUrl(url).origin}/`);
    const sharesFingerprints = redis !== undefined && adaptive === true && name === undefined;
    const fingerprints = sharesFingerprints ? await RedisFingerprints.open(redis, signal) : undefined;
    let crawl: Crawl<Item[]> | undefined;
    const wake = (): void => this.resume();
    definition.signal?.addEventListener('abort', wake);
    try {
      const handlers = toHandlerSpecs(definition, fingerprints);
      crawl = new Crawl({ ...options, start, scope, sitemaps: false, handlers });
      await this.#pause?.over;
      for await (const event of crawl) {
        // A page counts as done when the next is asked for, so this is the place to stop.
        if (this.#isStopping) break;
        this.stats.waiting = crawl.progress.total - crawl.progress.done;
        await this.#note(event);
        if (event.kind === 'page') yield* this.#deliver(event.result ?? []);
        await this.#pause?.over;
      }
    } finally {
      definition.signal?.removeEventListener('abort', wake);
      this.#isStopping = false;
      this.stats.waiting = crawl?.report.waiting ?? 0;
      await fingerprints?.close();
      if (crawl) await definition.onEnd?.(this.stats);
    }
  }

  async #note(event: CrawlEvent<Item[]>): Promise<void> {
    const { stats } = this;
    const marked = failureOf(event);
    const failure = marked && spellFailure(marked);
    const reason = event.kind === 'skipped' ? event.reason : event.kind === 'duplicate' ? 'duplicate' : undefined;
    if (event.kind === 'page') stats.pages++;
    if (reason) stats.skipped[reason] = (stats.skipped[reason] ?? 0) + 1;
    if (!failure) return;
    stats.failures.push(failure);
    await this.#definition.onFailure?.(failure);
  }

  async *#deliver(items: Item[]): AsyncGenerator<Item> {
    for (const item of items) {
      const changed = await this.#definition.onItem?.(item);
      this.stats[changed === null ? 'dropped' : 'items']++;
      if (changed !== null) yield changed ?? item;
    }
  }
}
