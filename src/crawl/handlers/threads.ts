import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { Tinypool } from 'tinypool';
import { type ErrorCode, type Failure, messageOf, Semaphore, SitesiftError } from '../../core/index.js';
import { type Examined, examine, type Job } from './examine.js';
import { moduleUrl } from './handler.js';

/** Below these, starting a thread costs more than it gains. */
const MIN_BACKLOG = 48;
const MIN_BYTES = 2 * 1024 * 1024;
const MAX_THREADS = 8;
const MIN_DEADLINE_MS = 10_000;

/** Runs handlers here, and on worker threads once the crawl is large enough. */
export class Threads {
  readonly #size: number;
  readonly #slots: Semaphore;
  readonly #entry = moduleUrl('examine');
  // Source that is run without being built has no entry for a thread.
  readonly #isBuilt = existsSync(this.#entry);
  #pool?: Promise<Tinypool>;
  #handled = 0;

  constructor(
    concurrency: number,
    private readonly timeoutMs: number,
  ) {
    this.#size = Math.max(1, Math.min(availableParallelism() - 1, concurrency, MAX_THREADS));
    this.#slots = new Semaphore(this.#size);
  }

  async examine<Result>(job: Job<Result>, backlog: number): Promise<Examined<Result>> {
    const isWorthIt = this.#pool || this.#handled++ + backlog >= MIN_BACKLOG || job.response.body.length >= MIN_BYTES;
    // A module that comes without its function is someone else's code, which may hang.
    if (!this.#isBuilt || !job.spec.module || (job.spec.handle && !isWorthIt)) return examine(job);
    this.#pool ??= this.#start();
    const pool = await this.#pool;
    const outcome = await this.#slots.run(() => this.#send(pool, job));
    if ('error' in outcome) throw new SitesiftError(outcome.error.code as ErrorCode, outcome.error.message);
    return outcome;
  }

  async close(): Promise<void> {
    await (await this.#pool)?.destroy();
  }

  async #start(): Promise<Tinypool> {
    const { Tinypool } = await import('tinypool');
    return new Tinypool({ filename: this.#entry.href, minThreads: this.#size, maxThreads: this.#size });
  }

  async #send<Result>(pool: Tinypool, job: Job<Result>): Promise<Examined<Result> | Failure> {
    const deadlineMs = Math.max(this.timeoutMs, MIN_DEADLINE_MS);
    const controller = new AbortController();
    const timer = setTimeout(() => controller.abort(), deadlineMs);
    try {
      return await pool.run({ ...job, spec: { ...job.spec, handle: undefined } }, { signal: controller.signal });
    } catch (cause) {
      const what = controller.signal.aborted
        ? `took more than ${deadlineMs / 1000} s. Raise --timeout to wait longer`
        : `crashed its thread: ${messageOf(cause)}`;
      throw new SitesiftError('HANDLER_FAILED', `Handling ${job.response.url} ${what}.`, { cause });
    } finally {
      clearTimeout(timer);
    }
  }
}
