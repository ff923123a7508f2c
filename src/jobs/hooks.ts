import { type Failure, type JsonObject, messageOf } from '../core/index.js';
import type { Job } from './job.js';
import type { Hook, JobStore } from './store.js';

/** One thing to tell a job's hook. `step` counts them, and is the same each time that one is sent again. */
export type Notice = { job: Job; step: number } & (
  | { kind: 'started' | 'ended' }
  | { kind: 'result'; json: string }
  | { kind: 'failure'; failure: Failure }
);

/** Throws unless the notice was taken. `target` is the `hook` of the job's request. */
export type Notify = (target: JsonObject, notice: Notice, signal: AbortSignal) => Promise<void>;

const RETRIES_MS = [1000, 5000, 60_000, 300_000, 900_000];
/** Longer than one try can take. After it, another server may take the hook. */
const LEASE_MS = 15_000;
const AT_ONCE = 16;

/** Tells each job's hook of its start, results, failures and end: in that order, and each at least once. */
export class Hooks {
  readonly #sending = new Map<string, Hook>();
  readonly #stop = new AbortController();

  constructor(
    private readonly store: JobStore,
    private readonly notify: Notify,
    private readonly log: (message: string) => void,
  ) {}

  /** Takes up the hooks that are due. */
  sweep(): void {
    for (const hook of this.store.dueHooks()) {
      if (this.#sending.size >= AT_ONCE) return;
      if (this.#sending.has(hook.job) || !this.#noticeFor(hook) || !this.store.moveHook(hook, LEASE_MS)) continue;
      this.#sending.set(hook.job, hook);
      void this.#send(hook)
        .catch((error) => this.#stop.signal.aborted || this.log(`jobs: ${messageOf(error)}`))
        .finally(() => this.#sending.delete(hook.job));
    }
  }

  /** What is being sent is left for the next start. */
  stop(): void {
    this.#stop.abort();
    for (const hook of this.#sending.values()) this.store.moveHook(hook, 0);
  }

  /** Failures come last, since a job that starts again tries those pages again. */
  #noticeFor({ job: id, step }: Hook, known: { failures?: Failure[] } = {}): Notice | undefined {
    const job = this.store.get(id);
    if (!job || job.status === 'queued') return undefined;
    if (step === 0) return { job, step, kind: 'started' };
    if (job.status === 'cancelled') return { job, step, kind: 'ended' };
    const [json] = this.store.results(id, step - 1, { count: 1, bytes: 0 });
    if (json !== undefined) return { job, step, kind: 'result', json };
    if (job.status === 'running') return undefined;
    known.failures ??= this.store.remarks(id, 'failure');
    const failure = known.failures[step - 1 - job.completed];
    return failure ? { job, step, kind: 'failure', failure } : { job, step, kind: 'ended' };
  }

  async #send(hook: Hook): Promise<void> {
    const { signal } = this.#stop;
    const [target, known] = [JSON.parse(hook.target), {}];
    for (let notice = this.#noticeFor(hook, known); notice; notice = this.#noticeFor(hook, known)) {
      const fault = await this.notify(target, notice, signal).then(() => undefined, messageOf);
      if (signal.aborted) return;
      // Once a notice has been given up, the next get one try each until one is taken. Only the last gets all again.
      const isLast = notice.kind === 'ended';
      const waitMs =
        RETRIES_MS[isLast && hook.tries > RETRIES_MS.length ? hook.tries - RETRIES_MS.length - 1 : hook.tries];
      if (fault && waitMs) return void this.store.moveHook(hook, waitMs, { tries: hook.tries + 1 });
      if (fault) this.store.warn(hook.job, `The webhook missed one or more events. ${fault}`);
      if (isLast) return this.store.deleteHook(hook.job);
      const tries = fault ? RETRIES_MS.length + 1 : 0;
      if (!this.store.moveHook(hook, LEASE_MS, { step: hook.step + 1, tries })) return;
    }
    this.store.moveHook(hook, 0);
  }
}
