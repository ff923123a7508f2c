import { Worker } from 'node:worker_threads';
import { type Failure, fromFailure, messageOf, option, SitesiftError } from '../../core/index.js';
import type { Examined, Job } from './examine.js';

interface Sent {
  job: Job;
  deadlineMs: number;
  resolve(examined: Examined<unknown>): void;
  reject(error: Error): void;
}

/** A page's tree dies young. With room for a few, the collector need not copy it. */
const YOUNG_HEAP_MB = 64;

/**
 * One worker thread. Jobs are sent ahead, so that it never waits for the next. When one hangs or crashes it, that job
 * fails, and the others go to a new thread.
 */
export class Thread {
  readonly #sent: Sent[] = [];
  #worker?: Worker;
  #timer?: NodeJS.Timeout;

  constructor(private readonly entry: URL) {}

  get load(): number {
    return this.#sent.length;
  }

  get isStarted(): boolean {
    return this.#worker !== undefined;
  }

  /** Starts it ahead of its first job. */
  warmUp(): void {
    this.#worker ??= this.#start();
  }

  run(job: Job, deadlineMs: number): Promise<Examined<unknown>> {
    return new Promise((resolve, reject) => {
      this.#worker ??= this.#start();
      this.#worker.postMessage(job);
      if (this.#sent.push({ job, deadlineMs, resolve, reject }) === 1) this.#watch();
    });
  }

  async close(): Promise<void> {
    for (const { reject } of this.#sent.splice(0)) reject(new SitesiftError('ABORTED', 'The crawl has ended.'));
    this.#watch();
    await this.#stop();
  }

  #start(): Worker {
    const worker = new Worker(this.entry, { resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB } });
    let cause = 'it exited';
    worker.on('message', (outcome: Examined<unknown> | Failure) => {
      if (worker !== this.#worker) return;
      const sent = this.#sent.shift();
      if ('error' in outcome) sent?.reject(fromFailure(outcome.error));
      else sent?.resolve(outcome);
      this.#watch();
    });
    worker.on('error', (error) => (cause = messageOf(error)));
    worker.on('exit', () => worker === this.#worker && this.#replace(`crashed its thread: ${cause}`));
    // The deadline's timer keeps the process alive while there is work, and nothing should when there is none.
    worker.unref();
    return worker;
  }

  #watch(): void {
    clearTimeout(this.#timer);
    const { deadlineMs } = this.#sent[0] ?? {};
    if (deadlineMs === undefined) return;
    const fault = `took more than ${deadlineMs / 1000} s. Raise ${option('timeout')} to wait longer`;
    this.#timer = setTimeout(() => this.#replace(fault), deadlineMs);
  }

  #replace(fault: string): void {
    void this.#stop();
    const [culprit, ...others] = this.#sent.splice(0);
    this.#watch();
    culprit?.reject(new SitesiftError('HANDLER_FAILED', `Handling ${culprit.job.response.url} ${fault}.`));
    for (const { job, deadlineMs, resolve, reject } of others) this.run(job, deadlineMs).then(resolve, reject);
  }

  #stop(): Promise<unknown> | undefined {
    const worker = this.#worker;
    this.#worker = undefined;
    return worker?.terminate();
  }
}
