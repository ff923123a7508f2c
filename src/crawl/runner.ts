import { throwIfAborted, toFailure, toSitesiftError } from '../core/index.js';
import type { Fetcher } from '../fetch/index.js';
import { linkedFormats } from '../read/index.js';
import { Threads } from './handlers/threads.js';
import { answerOf, type Load, type Loaded, type Loader, LocalLoader } from './loader.js';
import { SKIP, type Task, type TaskResult, type TaskRunner } from './messages.js';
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

/** Takes each task through the polite fetch to its handler. Workers that load the pages get their turns from here. */
export class LocalRunner<Result> implements TaskRunner<Result> {
  #opening?: Promise<Loader>;
  #workers?: { slots: number };
  #parked = 0;

  constructor(
    private readonly plan: SettledPlan<Result>,
    private readonly fetcher: Fetcher,
  ) {}

  get capacity(): number {
    const remote = this.#workers ? 2 * this.#workers.slots + Math.min(this.#parked, MAX_PARKED) : 0;
    return this.plan.concurrency + remote;
  }

  async open(): Promise<void> {
    await this.#loader();
  }

  async run(task: Task, backlog: number): Promise<TaskResult<Result>> {
    await this.open();
    try {
      if (!(await this.fetcher.allows(task.url, task.namedOrigin))) return { kind: 'skipped', reason: SKIP.robots };
      let { page, result } = await this.load(await this.#loadOf(task, backlog));
      // Validators belong to one URL, and say nothing about where it now redirects.
      const changes = page.status === 304 && page.redirects.length > 0 ? { headers: {} } : result?.again;
      if (changes) ({ page, result } = await this.load(await this.#loadOf({ ...task, ...changes }, backlog)));
      return { kind: 'answered', answer: answerOf(page), findings: result };
    } catch (error) {
      throwIfAborted(this.plan.signal);
      if (isOutage(error)) throw error;
      return { kind: 'failed', error: toFailure(task.url, error).error, status: toSitesiftError(error).status };
    }
  }

  async load<Made>(load: Load<Made>): Promise<Loaded<Made>> {
    const loader = await this.#loader();
    if (!this.#workers) return loader.load(load);
    const { url, method } = load.job.task;
    const request = { url, method: method?.toUpperCase(), gapMs: load.gapMs, signal: this.plan.signal };
    this.#parked++;
    return this.fetcher.reader.client
      .persist(request, async ({ turn, isRetried }) => {
        this.#parked--;
        const loaded = await loader.load({ ...load, turn }).finally(() => this.#parked++);
        return isRetried(loaded.page) ? undefined : loaded;
      })
      .finally(() => this.#parked--);
  }

  async close(): Promise<void> {
    await (await this.#opening?.catch(() => undefined))?.close();
  }

  #loader(): Promise<Loader> {
    const { plan, fetcher } = this;
    this.#opening ??= (async () => {
      if (plan.redis === undefined) return new LocalLoader(fetcher.reader, threadsFor(plan), plan.signal);
      const { Dispatcher } = await import('./remote/dispatcher.js');
      const dispatcher = await Dispatcher.open(fetcher, plan);
      this.#workers = dispatcher;
      return dispatcher;
    })();
    return this.#opening;
  }

  async #loadOf(task: Task, backlog: number): Promise<Load<Result>> {
    const { plan, fetcher } = this;
    const spec = plan.handlers[task.handler ?? ''];
    if (!spec) throw new Error(`the crawl has no handler named "${task.handler}"`);
    const keepsHtml = task.from === undefined && readsLists(plan);
    return {
      job: {
        task: { ...task, takes: spec.takes },
        spec,
        query: plan.query,
        keepsHtml,
        linkedFormats: linkedFormats(plan).map(({ name }) => name),
      },
      ...(await fetcher.invited({ url: task.url, namedUrl: task.namedOrigin })),
      follows: (next) => this.#follows(task, next),
      backlog,
    };
  }

  /** A redirect that is not followed here goes back to the loop, which knows the whole scope. */
  async #follows({ folder, namedOrigin }: Task, next: URL): Promise<boolean> {
    const url = normaliseUrl(next.href) as string;
    if (folder && (!`${url}/`.startsWith(folder) || matchesAny(url, this.plan.exclude ?? []))) return false;
    return this.fetcher.allows(next.href, namedOrigin);
  }
}
