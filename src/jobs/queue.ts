import { messageOf, SitesiftError, toSitesiftError } from '../core/index.js';
import { Hooks, type Notify } from './hooks.js';
import type { Ending, JobRequest, RunJob } from './job.js';
import { hasEnded, newOwner } from './owner.js';
import { JobStore, type Unfinished } from './store.js';

export interface QueueOptions {
  folder: string;
  run: RunJob;
  notify: Notify;
  maxRunning: number;
  maxWaiting: number;
  timeoutMs: number;
  /** How long an ended job is kept. */
  keptMs: number;
  log(message: string): void;
}

const SWEEP_MS = 1000;
/** A server that has not renewed its jobs for this long has lost them. */
const LEASE_MS = 30_000;
const MOST_STARTS = 3;
const DELETING_MS = 20;

const failure = (code: string, message: string): Ending => ({ status: 'failed', error: { code, message } });

/** Runs jobs a few at a time, and sees to it that each ends, whatever happens to the server that began it. */
export class JobQueue {
  readonly #owner = newOwner();
  readonly #waiting = new Set<string>();
  readonly #running = new Map<string, AbortController>();
  readonly #hooks: Hooks;
  #timer?: NodeJS.Timeout;
  #isClosed = false;

  private constructor(
    readonly store: JobStore,
    private readonly options: QueueOptions,
  ) {
    this.#hooks = new Hooks(store, options.notify, options.log);
  }

  static async open(options: QueueOptions): Promise<JobQueue> {
    return new JobQueue(await JobStore.open(options.folder, options.keptMs), options);
  }

  /** Takes up what earlier servers left unfinished, now and from now on. */
  start(): void {
    this.#timer = setInterval(() => this.#safely(() => this.#sweep()), SWEEP_MS).unref();
    this.#safely(() => this.#sweep());
  }

  get counts(): { running: number; queued: number } {
    return { running: this.#running.size, queued: this.#waiting.size };
  }

  /** This server's unfinished jobs. */
  get activeIds(): string[] {
    return [...this.#running.keys(), ...this.#waiting];
  }

  submit(request: JobRequest, expected = 0): string {
    const { maxRunning, maxWaiting } = this.options;
    if (this.#isClosed) throw new SitesiftError('SHUTTING_DOWN', 'The server is shutting down. Try again shortly.');
    if (this.#running.size >= maxRunning && this.#waiting.size >= maxWaiting)
      throw new SitesiftError('BUSY', `The queue of jobs is full, at ${maxWaiting}. Try again when one has ended.`);
    const id = this.store.create(request, this.#owner, expected);
    this.#waiting.add(id);
    this.#advance();
    return id;
  }

  /** False if it had ended already. */
  cancel(id: string): boolean {
    const wasUnfinished = this.store.end(id, { status: 'cancelled' });
    this.#drop(id);
    return wasUnfinished;
  }

  /** Stops all work, and leaves it for the next start. The store stays open for those who are still asking. */
  stop(): void {
    this.#isClosed = true;
    clearInterval(this.#timer);
    for (const id of this.activeIds) this.#drop(id);
    this.#safely(() => this.#hooks.stop());
    this.#safely(() => this.store.release(this.#owner));
  }

  #drop(id: string): void {
    this.#waiting.delete(id);
    this.#running.get(id)?.abort();
  }

  #advance(): void {
    for (const id of this.#waiting) {
      if (this.#running.size >= this.options.maxRunning) return;
      const controller = new AbortController();
      this.#waiting.delete(id);
      this.#running.set(id, controller);
      void this.#run(id, controller).then((ending) => {
        this.#running.delete(id);
        if (ending) this.#safely(() => this.#end(id, ending));
        this.#advance();
      });
    }
  }

  /** Undefined if the job was taken away meanwhile. */
  async #run(id: string, controller: AbortController): Promise<Ending | undefined> {
    const { run, timeoutMs } = this.options;
    const { signal } = controller;
    const late = failure('DEADLINE', `The job passed its limit of ${timeoutMs / 1000} s. Ask for fewer pages.`);
    const timer = setTimeout(() => controller.abort(late), timeoutMs);
    let ending: Ending | undefined;
    try {
      const request = this.store.requestOf(id);
      ending = request && (await run(request, this.store.begin(id), signal));
    } catch (error) {
      const { code, message } = toSitesiftError(error);
      ending = failure(code, message);
    }
    clearTimeout(timer);
    if (!signal.aborted) return ending;
    return signal.reason === late ? late : undefined;
  }

  #end(id: string, ending: Ending): void {
    if (this.store.end(id, ending)) this.options.log(`job ${id} ${ending.status} ${ending.error?.code ?? ''}`.trim());
  }

  #isOrphan({ id, owner, seenAt }: Unfinished): boolean {
    // One of our own that is not in hand could not be marked as ended, as when the disk was full.
    if (owner === this.#owner) return !this.#running.has(id) && !this.#waiting.has(id);
    return owner === null || Date.now() - seenAt > LEASE_MS || hasEnded(owner);
  }

  #sweep(): void {
    const unfinished = this.store.unfinished();
    // Another server may have cancelled a job, or taken it while this one was suspended.
    const own = new Set(unfinished.filter(({ owner }) => owner === this.#owner).map(({ id }) => id));
    for (const id of this.activeIds) if (!own.has(id)) this.#drop(id);
    if (own.size > 0) this.store.renew(this.#owner);

    for (const job of unfinished) {
      if (!this.#isOrphan(job) || !this.store.adopt(job, this.#owner)) continue;
      if (job.starts < MOST_STARTS) this.#waiting.add(job.id);
      else this.#end(job.id, failure('INTERRUPTED', `The server died ${job.starts} times during this job.`));
    }
    this.#advance();
    this.#hooks.sweep();
    const until = Date.now() + DELETING_MS;
    while (Date.now() < until && this.store.deleteSomeExpired());
  }

  #safely(step: () => void): void {
    try {
      step();
    } catch (error) {
      this.options.log(`jobs: ${messageOf(error)}`);
    }
  }
}
