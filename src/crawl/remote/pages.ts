import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { DelayedError, type Job, Worker } from 'bullmq';
import { messageOf, type Semaphore, throwIfAborted } from '../../core/index.js';
import { Fetcher } from '../../fetch/index.js';
import { backOffMs, isSafeMethod, judgeAnswer } from '../../net/index.js';
import type { HandlerSpec } from '../handlers/handler.js';
import type { Threads } from '../handlers/threads.js';
import type { Task, TaskResult } from '../messages.js';
import { settlePlan } from '../plan.js';
import { hostOf } from '../rules/urls.js';
import { LocalRunner } from '../runner.js';
import { type Brief, rulesOf } from './brief.js';
import { atMost, unlessAborted } from './connection.js';
import { SharedCookies } from './cookies.js';
import { RedisPacer, sharedRobots } from './hosts.js';
import type { JobData, Order } from './messages.js';
import { Settler } from './settler.js';
import { BEAT_MS, type StoredCrawl } from './stored-crawl.js';

/** A page fails once this many workers, and one more, have died over it. */
const MAX_STALLS = 3;
/** A page that must wait longer than this for its host gives its slot to others meanwhile. */
const SHORT_WAIT_MS = 50;
const CLOSING_MS = 3000;

/** What a worker's crawls have in common. */
export interface Resources {
  slots: Semaphore;
  threads: Threads;
  concurrency: number;
  leaseMs: number;
  onPage?: (url: string, outcome: string) => void;
  onWarning?: (message: string) => void;
}

/** Has BullMQ run the job again. */
class Retry extends Error {
  constructor(readonly waitMs: number) {
    super('The page will be asked for again.');
  }
}

/** No saved session can have such a name, so a crawl cannot borrow one of the operator's. */
const localName = (session: string | undefined): string | undefined => (session ? `crawl:${session}` : undefined);

/** Runs the jobs of one crawl on one worker. */
export class PageWorker {
  pages = 0;
  readonly #stop = new AbortController();
  readonly #underWay = new Set<Promise<unknown>>();
  readonly #fetcher: Fetcher;
  readonly #pacer: RedisPacer;
  readonly #cookies: SharedCookies;
  readonly #runner: LocalRunner<unknown>;
  readonly #settler: Settler;
  readonly #jobs: Worker<JobData>;
  #closed?: Promise<void>;

  constructor(
    private readonly resources: Resources,
    private readonly crawl: StoredCrawl,
    brief: Brief,
    access: Fetcher['options'] & { named: string[]; handlers: Record<string, HandlerSpec> },
  ) {
    const { threads, concurrency, leaseMs } = resources;
    const { signal } = this.#stop;
    setMaxListeners(0, signal);
    const onWarning = (warning: string): void => void this.#settler.warn(warning).catch(() => undefined);
    const plan = settlePlan({ ...rulesOf(brief), ...access, start: [], known: [], signal, onWarning });
    this.#pacer = new RedisPacer(crawl, plan.requestsPerHost ?? plan.concurrency, leaseMs);
    this.#fetcher = new Fetcher({ ...plan, pacer: this.#pacer }, access.named);
    this.#fetcher.robots.shared = sharedRobots(crawl, brief.isPersonal, leaseMs);
    this.#cookies = new SharedCookies(crawl, (session) => this.#fetcher.reader.identity(localName(session)));
    this.#runner = new LocalRunner(plan, this.#fetcher, threads);
    this.#settler = new Settler(crawl, plan, brief.folders, this.#fetcher);
    this.#jobs = new Worker<JobData>('pages', (job, token) => this.#track(this.#process(job, token)), {
      connection: crawl.connection.redis,
      prefix: crawl.prefix,
      skipVersionCheck: true,
      concurrency,
      lockDuration: leaseMs,
      lockRenewTime: leaseMs / 3,
      stalledInterval: Math.ceil(leaseMs / 4),
      maxStalledCount: MAX_STALLS,
      runRetryDelay: BEAT_MS,
      // A wake-up that was lost with a connection costs no more than this many seconds.
      drainDelay: 1,
      settings: { backoffStrategy: (_made, _type, error) => (error instanceof Retry ? error.waitMs : BEAT_MS) },
    });
    this.#jobs.on('failed', (job, error) => {
      if (job && error.name === 'UnrecoverableError') this.#track(this.#giveUp(job)).catch(() => undefined);
      else if (!(error instanceof Retry) && !signal.aborted) resources.onWarning?.(messageOf(error));
    });
    // Lost connections and leases mend themselves. What Redis refuses, such as a write when it is full, does not.
    this.#jobs.on('error', (error) => error.name === 'ReplyError' && resources.onWarning?.(`Redis: ${error.message}`));
  }

  /** Takes no more pages. It finishes those that it has, unless it `drops` them. */
  close(drops: boolean): Promise<void> {
    if (drops) this.#stop.abort();
    this.#closed ??= (async () => {
      const closing = this.#jobs.close();
      while (this.#underWay.size > 0) await Promise.allSettled(this.#underWay);
      await atMost(CLOSING_MS, closing);
      this.#stop.abort();
      await this.#fetcher.close().catch(() => undefined);
    })();
    return this.#closed;
  }

  #track<T>(work: Promise<T>): Promise<T> {
    const stoppable = unlessAborted(this.#stop.signal, work);
    this.#underWay.add(stoppable);
    return stoppable.finally(() => this.#underWay.delete(stoppable));
  }

  async #process(job: Job<JobData>, token: string | undefined): Promise<void> {
    const waitMs = await this.resources.slots.run(() => this.#attempt(job));
    if (waitMs === undefined) return;
    await job.moveToDelayed(Date.now() + waitMs, token);
    // It now takes no slot, so another host may get one.
    await this.crawl.change('add');
    throw new DelayedError();
  }

  /** Gives how long the job must wait for its host, if it must. */
  async #attempt({ id: jobId, data, attemptsStarted, attemptsMade }: Job<JobData>): Promise<number | undefined> {
    const { crawl } = this;
    const id = String(jobId).slice('page-'.length);
    throwIfAborted(this.#stop.signal);
    // A job that stalled, or that was added twice, may be for a task that is done.
    if (!(await crawl.connection.redis.hexists(crawl.keyOf('out'), id))) return undefined;
    // Cookies may have changed while it waited.
    if (attemptsStarted > 1) await crawl.refresh();
    await this.#cookies.catchUp(Math.max(data.cookies, crawl.state?.cookies ?? 0));
    const { task, namedUrl, landing } = crawl.unseal<Order>(data.order);
    if (!task) return void (landing && (await this.#settler.readLists(id, landing, data.folders)));

    const session = localName(task.session);
    const run = () => this.#runner.run(task, 0, { session, retries: 0, ...(namedUrl && { namedUrl }) });
    const gapMs = await this.#runner.gapBefore(task);
    const runInTurn = () => (gapMs === undefined ? run() : this.#pacer.ifFree(hostOf(task.url), gapMs, run));
    let ran = await runInTurn();
    if (typeof ran === 'number' && ran <= SHORT_WAIT_MS)
      ran = await sleep(ran < 0 ? SHORT_WAIT_MS : ran).then(runInTurn);
    if (typeof ran === 'number') return ran < 0 ? SHORT_WAIT_MS * (1 + Math.random()) : ran;

    await this.#cookies.share(task.session ?? '');
    this.pages++;
    const outcome = ran.kind === 'answered' ? ran.answer.status : ran.kind === 'failed' ? ran.error.code : ran.reason;
    this.resources.onPage?.(task.url, String(outcome));
    const waitMs = this.#waitToRetry(task, ran, attemptsMade);
    if (waitMs !== undefined) throw new Retry(Math.max(1, Math.ceil(waitMs)));
    if (ran.kind === 'failed' && ran.error.code === 'PRIVATE_ADDRESS')
      ran.error.message += ' A worker needs that flag too.';
    await this.#settler.settle(id, task, ran, data.folders);
    return undefined;
  }

  /** The HTTP client's rule, with the waiting left to BullMQ. */
  #waitToRetry({ method }: Task, ran: TaskResult, retry: number): number | undefined {
    const { retries, maxRetryAfterMs, proxies } = this.#fetcher.reader.client.options;
    if (retry >= retries || ran.kind === 'skipped') return undefined;
    if (ran.kind === 'answered') return judgeAnswer(ran.answer, method, retry, maxRetryAfterMs).waitMs;
    const mayPass = ran.error.code === 'CONNECTION_LOST' || (ran.error.code === 'TIMEOUT' && proxies.length > 1);
    return mayPass && isSafeMethod(method) ? backOffMs(retry) : undefined;
  }

  async #giveUp({ id: jobId, data }: Job<JobData>): Promise<void> {
    const id = String(jobId).slice('page-'.length);
    const { task, landing } = this.crawl.unseal<Order>(data.order);
    const message = `${task?.url ?? `The sitemap of ${landing?.url}`} was given up, since one worker after another was lost over it.`;
    if (task) await this.#settler.settle(id, task, { kind: 'failed', error: { code: 'WORKER_LOST', message } }, 0);
    else await this.crawl.change('settle', { id }, this.crawl.pack({ warning: message }));
  }
}
