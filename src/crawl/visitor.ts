import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, throwIfAborted, toFailure, toSitesiftError } from '../core/index.js';
import { backOffMs, isTransientStatus, retryAfterMs } from '../net/index.js';
import type { Access } from './access.js';
import { Threads } from './handlers/threads.js';
import { answerOf, type Load, type Loaded, type Loader, LocalLoader } from './loader.js';
import { SKIP, type Task, type Visit, type Visitor } from './messages.js';
import { readsLists, type SettledPlan } from './plan.js';
import { isOutage } from './remote/outage.js';
import { matchesAny } from './rules/patterns.js';
import { normaliseUrl } from './rules/urls.js';

/** Of the tasks that wait for their host's turn, this many take no room from those that could go to a worker. */
const MAX_PARKED = 2000;

function threadsFor({ concurrency, start, depth, limit = Infinity, handlers }: SettledPlan<unknown>): Threads {
  const threads = new Threads(concurrency);
  const spreads = start.length > 0 && depth !== 0;
  if (spreads && Object.values(handlers).some(({ module }) => module)) threads.expect(limit);
  return threads;
}

/**
 * Holds each task to robots.txt and its host's pace, and retries it. All of that is decided here, even when workers
 * load the pages, so that any number of them are as polite as one.
 */
export class LocalVisitor<Result> implements Visitor<Result> {
  #opening?: Promise<Loader>;
  #workers?: { slots: number };
  #parked = 0;

  constructor(
    private readonly plan: SettledPlan<Result>,
    private readonly access: Access,
  ) {}

  get capacity(): number {
    const remote = this.#workers ? 2 * this.#workers.slots + Math.min(this.#parked, MAX_PARKED) : 0;
    return this.plan.concurrency + remote;
  }

  async open(): Promise<void> {
    await this.#loader();
  }

  async visit(task: Task, backlog: number): Promise<Visit<Result>> {
    await this.open();
    try {
      if (!(await this.access.allows(task.url, task.namedOrigin))) return { kind: 'skipped', reason: SKIP.robots };
      let { page, result } = await this.load(this.#loadOf(task, backlog));
      // Validators belong to one URL, and say nothing about where it now redirects.
      const changes = page.status === 304 && page.redirects.length > 0 ? { headers: {} } : result?.again;
      if (changes) ({ page, result } = await this.load(this.#loadOf({ ...task, ...changes }, backlog)));
      return { kind: 'answered', answer: answerOf(page), findings: result };
    } catch (error) {
      throwIfAborted(this.plan.signal);
      if (isOutage(error)) throw error;
      return { kind: 'failed', error: toFailure(task.url, error).error, status: toSitesiftError(error).status };
    }
  }

  /** Retries are made here and not by the client, so that each waits for its turn and overload slows the whole host. */
  async load<Made>(load: Load<Made>): Promise<Loaded<Made>> {
    const { task } = load.job;
    const loader = await this.#loader();
    const { retries, maxRetryAfterMs } = this.access.reader.client.options;
    const isRepeatable = /^(GET|HEAD)$/i.test(task.method ?? 'GET');
    for (let retry = 0; ; retry++) {
      this.#parked++;
      const turn = await this.access.turn(task.url, task.namedOrigin, this.plan.signal).finally(() => this.#parked--);
      let pauseMs: number | undefined;
      try {
        const loaded = await loader.load({ ...load, turn });
        const { status, headers } = loaded.page;
        const isOverloaded = status === 429 || status === 503;
        const askedMs = isOverloaded ? retryAfterMs(headers['retry-after']) : undefined;
        const isTooLong = (askedMs ?? 0) > maxRetryAfterMs;
        if (isOverloaded) pauseMs = isTooLong || askedMs === undefined ? backOffMs(retry) : askedMs;
        if (retry >= retries || isTooLong || !isTransientStatus(status) || !(isRepeatable || status === 429))
          return loaded;
      } catch (error) {
        if (retry >= retries || !isRepeatable || codeOf(error) !== 'CONNECTION_LOST') throw error;
      } finally {
        await turn.done(pauseMs);
      }
      if (pauseMs === undefined) await sleep(backOffMs(retry), undefined, { signal: this.plan.signal });
    }
  }

  async close(): Promise<void> {
    await (await this.#opening?.catch(() => undefined))?.close();
  }

  #loader(): Promise<Loader> {
    const { plan, access } = this;
    this.#opening ??= (async () => {
      if (access.plan.redis === undefined) return new LocalLoader(access.reader, threadsFor(plan), plan.signal);
      const { Dispatcher } = await import('./remote/dispatcher.js');
      const dispatcher = await Dispatcher.open(access, plan);
      this.#workers = dispatcher;
      return dispatcher;
    })();
    return this.#opening;
  }

  #loadOf(task: Task, backlog: number): Load<Result> {
    const { plan, access } = this;
    const spec = plan.handlers[task.handler ?? ''];
    if (!spec) throw new Error(`the crawl has no handler named "${task.handler}"`);
    const keepsHtml = task.from === undefined && readsLists(plan);
    return {
      job: { task, spec, query: plan.query, keepsHtml, readsPdfs: plan.pdfs },
      namedUrl: access.namedUrl(task.namedOrigin),
      follows: (next) => this.#follows(task, next),
      backlog,
    };
  }

  /** A redirect that is not followed here goes back to the loop, which knows the whole scope. */
  async #follows({ folder, namedOrigin }: Task, next: URL): Promise<boolean> {
    const url = normaliseUrl(next.href) as string;
    if (folder && (!`${url}/`.startsWith(folder) || matchesAny(url, this.plan.exclude ?? []))) return false;
    return this.access.allows(next.href, namedOrigin);
  }
}
