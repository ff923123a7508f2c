import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { DelayedError, type Job, Worker } from 'bullmq';
import { messageOf, type Semaphore, toSitesiftError } from '../../core/index.js';
import { type AccessOptions, Reader } from '../../read/index.js';
import type { HandlerSpec } from '../handlers/handler.js';
import type { Threads } from '../handlers/threads.js';
import { answerOf, LocalLoader } from '../loader.js';
import { atMost } from './connection.js';
import type { Line } from './line.js';
import { BEAT_MS, type Order, type Outcome, pack, type Replies, type ToStarter, type ToWorkers } from './protocol.js';
import { queueOptions } from './queues.js';
import { SessionCopy } from './sessions.js';

const ASK_AGAIN_MS = 100;
/** A page fails once this many workers, and one more, have died over it. */
const MAX_STALLS = 3;
const CLOSING_MS = 3000;
/** These stand in for a handler that only the starter has. */
const JUDGE: HandlerSpec = { module: 'judge' };
const AS_IT_COMES: HandlerSpec = { handle: () => ({}) };

/** What a worker's crawls have in common. */
export interface Workplace {
  line: Line<ToWorkers, ToStarter>;
  slots: Semaphore;
  threads: Threads;
  concurrency: number;
  leaseMs: number;
  onPage?: (url: string, outcome: string) => void;
  onWarning?: (message: string) => void;
}

/** One worker's part in one crawl. */
export class Shift {
  pages = 0;
  readonly #stop = new AbortController();
  readonly #reader: Reader;
  readonly #loader: LocalLoader;
  readonly #jobs: Worker;
  readonly #sessions = new Map<string, SessionCopy>();
  readonly #underWay = new Set<Promise<unknown>>();
  #closed?: Promise<void>;

  constructor(
    private readonly place: Workplace,
    private readonly crawl: string,
    options: AccessOptions,
    private readonly handlers: Map<string, HandlerSpec>,
  ) {
    const { line, threads, concurrency, leaseMs } = place;
    const { signal } = this.#stop;
    setMaxListeners(0, signal);
    const onWarning = (message: string): void => void line.tell(crawl, { kind: 'warning', message });
    this.#reader = new Reader({ ...options, retries: 0, signal, onWarning });
    this.#loader = new LocalLoader(this.#reader, threads, signal);
    this.#jobs = new Worker(crawl, (job, token) => this.#process(job, token), {
      ...queueOptions(line),
      concurrency,
      lockDuration: leaseMs,
      lockRenewTime: leaseMs / 3,
      stalledInterval: Math.ceil(leaseMs / 4),
      maxStalledCount: MAX_STALLS,
      runRetryDelay: BEAT_MS,
      // A wake-up that was lost with a connection costs no more than this many seconds.
      drainDelay: 1,
    });
    const tell = (job?: Job): void => void (job?.id && line.tell(crawl, { kind: 'done', ticket: job.id }));
    this.#jobs.on('completed', tell).on('failed', tell);
    // Lost connections and leases mend themselves. What Redis refuses, such as a write when it is full, does not.
    this.#jobs.on('error', (error) => error.name === 'ReplyError' && place.onWarning?.(`Redis: ${messageOf(error)}`));
  }

  /** Takes no more pages, and finishes those that it has. */
  close(): Promise<void> {
    this.#closed ??= (async () => {
      const closing = this.#jobs.close();
      while (this.#underWay.size > 0) await Promise.allSettled(this.#underWay);
      await atMost(CLOSING_MS, closing);
      this.#stop.abort();
      await this.#reader.close().catch(() => undefined);
    })();
    return this.#closed;
  }

  /** Gives up the pages that it has. The starter, if there is one, hands them out again. */
  abandon(): Promise<void> {
    this.#stop.abort();
    return this.close();
  }

  async #process(job: Job, token: string | undefined): Promise<string | null> {
    const work = this.place.slots.run(() => this.#attempt(job.id as string));
    this.#underWay.add(work);
    const result = await work.finally(() => this.#underWay.delete(work));
    if (result !== undefined) return result;
    await job.moveToDelayed(Date.now() + BEAT_MS, token);
    throw new DelayedError();
  }

  /** Gives the packed outcome, null for a page that it gives up, or nothing when the starter is silent. */
  async #attempt(ticket: string): Promise<string | null | undefined> {
    const { line, onPage } = this.place;
    if (this.#stop.signal.aborted) return null;
    const versions = Object.fromEntries([...this.#sessions].map(([name, { version }]) => [name, version]));
    const order = (await line.ask(this.crawl, { kind: 'begin', ticket, versions })) as Replies['begin'] | undefined;
    if (!order) return order;
    const outcome = await this.#load(ticket, order).catch(failed);
    if (this.#stop.signal.aborted) return null;
    this.pages++;
    onPage?.(order.job.task.url, outcome.kind === 'failed' ? outcome.code : String(outcome.page.status));
    return packed(outcome, order.job.task.url);
  }

  async #load(ticket: string, { job, namedUrl, picksTier, news }: Order): Promise<Outcome> {
    const { task, query, keepsHtml, linkedFormats } = job;
    const session = task.session ?? '';
    const copy = this.#sessions.get(session) ?? new SessionCopy(this.#reader, session);
    this.#sessions.set(session, copy);
    await copy.take(news);
    const spec = this.handlers.get(task.handler ?? '');
    try {
      const { page, result } = await this.#loader.load({
        job: spec ? { task, spec, query, keepsHtml, linkedFormats } : { task, spec: picksTier ? JUDGE : AS_IT_COMES },
        session: copy.localName,
        namedUrl,
        follows: async ({ href: url }) => (await this.#insist({ kind: 'follows', ticket, url })) === true,
        backlog: 0,
      });
      return spec ? { kind: 'handled', page: answerOf(page), result } : { kind: 'fetched', page, isPage: !!result };
    } finally {
      await copy.share((cookies) => this.#insist({ kind: 'cookies', session, cookies }));
    }
  }

  /** Asks until the starter answers. A worker that is leaving does not wait for a Redis that is down. */
  async #insist(question: ToStarter): Promise<unknown> {
    const { line } = this.place;
    for (;;) {
      const reply = await line.ask(this.crawl, question);
      if (reply !== undefined) return reply;
      if (this.#closed && !line.isUp) this.#stop.abort();
      await sleep(ASK_AGAIN_MS, undefined, { signal: this.#stop.signal });
    }
  }
}

function failed(error: unknown): Outcome {
  const { code, template: message, status } = toSitesiftError(error);
  const advice = code === 'PRIVATE_ADDRESS' ? ' A worker needs that flag too.' : '';
  return { kind: 'failed', code, message: message + advice, status };
}

function packed(outcome: Outcome, url: string): string {
  try {
    return pack(outcome);
  } catch (error) {
    const message = `What the handler made of ${url} cannot leave the worker, as it is not plain data: ${messageOf(error)}`;
    return pack({ kind: 'failed', code: 'HANDLER_FAILED', message });
  }
}
