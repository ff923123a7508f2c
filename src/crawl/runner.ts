import { throwIfAborted, toFailure, toSitesiftError } from '../core/index.js';
import type { Fetcher } from '../fetch/index.js';
import { linkedFormats } from '../read/index.js';
import { Threads } from './handlers/threads.js';
import { answerOf, type Load, LocalLoader } from './loader.js';
import { SKIP, type Task, type TaskResult, type TaskRunner } from './messages.js';
import { readsLists, type SettledPlan } from './plan.js';
import { isOutage } from './remote/outage.js';
import { matchesAny } from './rules/patterns.js';
import { normaliseUrl } from './rules/urls.js';

function threadsFor({ concurrency, start, depth, limit = Infinity, handlers }: SettledPlan<unknown>): Threads {
  const threads = new Threads(concurrency);
  const spreads = start.length > 0 && depth !== 0;
  if (spreads && Object.values(handlers).some(({ module }) => module)) threads.expect(limit);
  return threads;
}

/** What a task's handler is given beside the page. */
export function jobOf<Result>(plan: SettledPlan<Result>, task: Task): Load<Result>['job'] {
  const spec = plan.handlers[task.handler ?? ''];
  if (!spec) throw new Error(`the crawl has no handler named "${task.handler}"`);
  return {
    task: { ...task, takes: spec.takes },
    spec,
    query: plan.query,
    keepsHtml: task.from === undefined && !task.isNamed && readsLists(plan),
    linkedFormats: linkedFormats(plan).map(({ name }) => name),
  };
}

/** Takes each task through the polite fetch to its handler. A worker gives it the threads that its crawls share. */
export class LocalRunner<Result> implements TaskRunner<Result> {
  readonly capacity: number;
  #loader?: LocalLoader;

  constructor(
    private readonly plan: SettledPlan<Result>,
    private readonly fetcher: Fetcher,
    private readonly threads?: Threads,
  ) {
    this.capacity = plan.concurrency;
  }

  async open(): Promise<void> {
    this.#loader ??= new LocalLoader(this.fetcher.reader, this.threads ?? threadsFor(this.plan), this.plan.signal);
  }

  async run(task: Task, backlog: number, changes?: Partial<Load<Result>>): Promise<TaskResult<Result>> {
    await this.open();
    const load = async (one: Task) =>
      (this.#loader as LocalLoader).load<Result>({ ...(await this.#loadOf(one, backlog)), ...changes });
    try {
      if (!task.isNamed && !(await this.fetcher.allows(task.url, task.namedOrigin)))
        return { kind: 'skipped', reason: SKIP.robots };
      let { page, result } = await load(task);
      // Validators belong to one URL, and say nothing about where it now redirects.
      const again = page.status === 304 && page.redirects.length > 0 ? { headers: {} } : result?.again;
      if (again) ({ page, result } = await load({ ...task, ...again }));
      return { kind: 'answered', answer: answerOf(page), findings: result };
    } catch (error) {
      throwIfAborted(this.plan.signal);
      if (isOutage(error)) throw error;
      return { kind: 'failed', error: toFailure(task.url, error).error, status: toSitesiftError(error).status };
    }
  }

  /** How long after the host's last request a task's own must wait. Nothing, if it is to make none. */
  async gapBefore({ url, namedOrigin, isNamed }: Task): Promise<number | undefined> {
    const { fetcher } = this;
    if (isNamed) return fetcher.named({ url }).gapMs;
    if (!(await fetcher.allows(url, namedOrigin).catch(() => false))) return undefined;
    return (await fetcher.invited<{ url: string; namedUrl: string; gapMs?: number }>({ url, namedUrl: namedOrigin }))
      .gapMs;
  }

  async close(): Promise<void> {
    if (!this.threads) await this.#loader?.close();
  }

  async #loadOf(task: Task, backlog: number): Promise<Load<Result>> {
    return {
      job: jobOf(this.plan, task),
      namedUrl: this.fetcher.namedUrl(task.namedOrigin),
      gapMs: await this.gapBefore(task),
      follows: async (next) => task.isNamed || this.#follows(task, next),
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
