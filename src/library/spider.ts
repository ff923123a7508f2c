import { fromFailure, parseWebUrl, spellFailure, spellOptions, usageError, warnProcess } from '../core/index.js';
import { Crawl, type CrawlEvent, type CrawlRequest, failureOf, RedisFingerprints } from '../crawl/index.js';
import type { OptionsOf } from '../operations/index.js';
import { fingerprintsSaved } from '../select/index.js';
import {
  DEFINITION,
  ItemFile,
  type SpiderCode,
  SpiderLog,
  type SpiderStats,
  screened,
  toHandlerSpecs,
} from '../spider/index.js';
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
    onStatus: _status,
    ...given
  } = definition;
  const { screenshot, pdf, snapshot, ...options } = await settleOptions('A Spider', given, spiderFields);
  return { ...options, snapshot: Boolean(screenshot || pdf || snapshot) };
}

const toRequest = (start: string | CrawlRequest): CrawlRequest => (typeof start === 'string' ? { url: start } : start);

/** Crawls with your own handlers. Iterate it, or call `run`: pages are fetched only as fast as their items are taken. */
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
      throw usageError('A spider needs `start`, a URL, and `handlers`, with at least one function.');
    const stray = Object.keys(definition.onStatus ?? {}).find((name) => !/^[45](\d\d|xx)$/.test(name));
    if (stray) throw usageError(`\`onStatus\` takes error statuses, such as 404 or 5xx, not "${stray}".`);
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

  /** Runs to the end, for the sake of `output` or the hooks. It rejects if no page could be read. */
  async run(): Promise<SpiderStats> {
    for await (const _ of this);
    const { pages, failures } = this.stats;
    if (pages === 0 && failures[0]) throw fromFailure(failures[0].error, { url: failures[0].url });
    return this.stats;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Item> {
    const definition = this.#definition;
    const warn = (message: string): void => (definition.onWarning ?? warnProcess)(spellOptions(message));
    const options = { ...(await optionsOf(definition as SpiderDefinition<unknown>)), onWarning: warn };
    const { redis, adaptive, signal, output, stateFile } = options;
    const start = await screened([definition.start].flat().map(toRequest), definition);
    const scope = options.scope ?? start.map(({ url }) => `${parseWebUrl(url).origin}/`);
    const sharesFingerprints = redis !== undefined && adaptive === true && definition.name === undefined;
    const fingerprints = sharesFingerprints ? await RedisFingerprints.open(redis, signal) : undefined;
    const log = new SpiderLog(options.log, warn);
    let crawl: Crawl<Item[]> | undefined;
    let file: ItemFile | undefined;
    let hasEnded = false;
    const wake = (): void => this.resume();
    signal?.addEventListener('abort', wake);
    try {
      const handlers = toHandlerSpecs(definition, fingerprints);
      file = output === undefined ? undefined : await ItemFile.open(output, stateFile, warn);
      crawl = new Crawl({ ...options, start, scope, sitemaps: false, handlers });
      await this.#pause?.over;
      for await (const event of crawl) {
        // A page counts as done when the next is asked for, so this is the place to stop.
        if (this.#isStopping) break;
        this.stats.waiting = crawl.progress.total - crawl.progress.done;
        await this.#note(event, log);
        if (event.kind === 'page') yield* this.#deliver(event.result ?? [], (items) => file?.add(event.task.id, items));
        definition.onProgress?.({ ...crawl.progress, message: event.url });
        log.progress(this.stats);
        await this.#pause?.over;
      }
      hasEnded = !this.#isStopping;
    } finally {
      signal?.removeEventListener('abort', wake);
      this.#isStopping = false;
      this.stats.waiting = crawl?.report.waiting ?? 0;
      const path = await file?.close(hasEnded && crawl?.report.failed === 0);
      if (path && path !== output)
        warn(`The run was not complete, so ${output} stays as it was, and its items are in ${path}.`);
      await fingerprintsSaved(adaptive);
      await fingerprints?.close();
      if (crawl) log.end(crawl.report, this.stats, path);
      if (crawl) await definition.onEnd?.(this.stats);
    }
  }

  async #note(event: CrawlEvent<Item[]>, log: SpiderLog): Promise<void> {
    const { stats } = this;
    const { onFailure } = this.#definition;
    const marked = failureOf(event);
    const failure = marked && spellFailure(marked);
    const reason = event.kind === 'skipped' ? event.reason : event.kind === 'duplicate' ? 'duplicate' : undefined;
    if (event.kind === 'page') stats.pages++;
    if (reason) stats.skipped[reason] = (stats.skipped[reason] ?? 0) + 1;
    if (!failure) return;
    stats.failures.push(failure);
    // A dead link is a finding, unless it is where the spider was to start.
    log.failure(failure, !onFailure && (event.kind === 'failed' || event.task.from === undefined));
    await this.#definition.onFailure?.(failure);
  }

  /** `keep` gets the items that were delivered, even if the loop is left among them. */
  async *#deliver(items: Item[], keep: (items: Item[]) => Promise<void> | undefined): AsyncGenerator<Item> {
    const delivered: Item[] = [];
    let isWhole = false;
    try {
      for (const item of items) {
        const changed = await this.#definition.onItem?.(item);
        this.stats[changed === null ? 'dropped' : 'items']++;
        if (changed === null) continue;
        delivered.push(changed ?? item);
        yield changed ?? item;
      }
      isWhole = true;
    } finally {
      // With a state file, an unfinished page is read again.
      if (isWhole || !this.#definition.stateFile) await keep(delivered);
    }
  }
}
