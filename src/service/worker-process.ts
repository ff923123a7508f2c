import { type ChildProcess, fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { abortedError, type ErrorCode, SitesiftError } from '../core/index.js';
import type { Outcome } from '../operations/index.js';
import type { Fetched, Listener, Task } from './events.js';
import { HeldPermits } from './held-permits.js';
import type { Permits } from './permits.js';
import { BEAT_MS, type Order, type Report } from './protocol.js';

const CHECK_MS = 1000;
/** Checks in a row without a sign of life. Counting them, not the clock, lets a suspended machine wake up unharmed. */
const HUNG_CHECKS = 60;
/** The same, for a large page, which may get little of a busy machine. */
const LARGE_CHECKS = 300;
/** The same, while it holds up other tasks. */
const SHARED_CHECKS = 5;
/** The same, once nobody waits for its tasks. */
const ABANDONED_CHECKS = 3;
const IDLE_CHECKS = 120;
const EXIT_MS = 4000;

export const shuttingDownError = (): SitesiftError =>
  new SitesiftError('SHUTTING_DOWN', 'The server is shutting down. Try again shortly.');

export interface WorkerTraits {
  /** How much lower its priority is than the server's. */
  niceness: number;
  /** It computes without a pause, so only killing it stops a task that is cancelled. */
  diesWithItsTask?: boolean;
}

export interface Run {
  task: Task;
  signal: AbortSignal;
  listen: Listener;
  permits: Permits;
}

/** `sharedFault`: the process ended while it had other tasks too, so this one may be blameless. */
export type Ending = { outcome: Outcome } | { fetched: Fetched[] } | { sharedFault: SitesiftError };

interface Running {
  listen: Listener;
  resolve(ending: Ending): void;
  reject(error: unknown): void;
}

/** One child process. A page that hangs it or exhausts its memory fails its tasks, and the server goes on. */
export class WorkerProcess {
  readonly #child: ChildProcess;
  readonly #exited: Promise<unknown>;
  /** Tasks that have not ended there. One that was cancelled here has no entry in `#awaited`. */
  readonly #unfinished = new Map<number, HeldPermits>();
  readonly #awaited = new Map<number, Running>();
  readonly #watch = setInterval(() => this.#check(), CHECK_MS).unref();
  #lastId = 0;
  #heardAt = Date.now();
  #hasSpoken = false;
  #silentChecks = 0;
  #lastWords = '';
  #isOutOfMemory = false;
  isAlive = true;

  /** `onFree` is called when it has run out of tasks, or has ended. */
  constructor(
    private readonly traits: WorkerTraits,
    private readonly onFree?: () => void,
  ) {
    this.#child = fork(fileURLToPath(new URL('service.worker.js', import.meta.url)), [String(traits.niceness)], {
      serialization: 'advanced',
      execArgv: [],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.#child.stderr?.on('data', (chunk) => {
      this.#isOutOfMemory ||= String(chunk).includes('heap out of memory');
      this.#lastWords = /^.*(?:Error|FATAL).*$/m.exec(String(chunk))?.[0].slice(0, 200) ?? this.#lastWords;
    });
    this.#child.on('message', (report: Report) => this.#take(report));
    this.#exited = new Promise<string>((resolve) => {
      this.#child.on('exit', (code, signal) => resolve(this.#lastWords || (signal ?? `exit code ${code}`)));
      this.#child.on('error', (error) => resolve(error.message));
    }).then((cause) => this.#end(this.#isOutOfMemory ? 'ran out of memory' : `ended (${cause})`));
  }

  get load(): number {
    return this.#unfinished.size;
  }

  get isReady(): boolean {
    return this.#hasSpoken;
  }

  /** Whether it is in the middle of a long computation, such as converting a large page. */
  get isBlocked(): boolean {
    return this.#hasSpoken && this.load > 0 && Date.now() - this.#heardAt > 2 * BEAT_MS;
  }

  run({ task, signal, listen, permits }: Run): Promise<Ending> {
    const id = ++this.#lastId;
    const cancel = (): void => this.#cancel(id, abortedError(signal));
    if (this.load === 0) this.#noteLife();
    signal.addEventListener('abort', cancel);
    return new Promise<Ending>((resolve, reject) => {
      this.#unfinished.set(id, new HeldPermits(permits, (permit) => this.#send({ id, permit })));
      this.#awaited.set(id, { listen, resolve, reject });
      this.#send({ id, task });
    }).finally(() => signal.removeEventListener('abort', cancel));
  }

  /** Lets it tidy up, which closes its browser. */
  async close(): Promise<void> {
    this.isAlive = false;
    this.#failAll(shuttingDownError());
    if (this.#child.connected) this.#child.disconnect();
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), EXIT_MS);
    await this.#exited;
    clearTimeout(timer);
  }

  #send(order: Order): void {
    // A worker that cannot be reached is about to be reported as ended.
    this.#child.send(order, () => undefined);
  }

  #cancel(id: number, error: unknown): void {
    this.#awaited.get(id)?.reject(error);
    if (!this.#awaited.delete(id)) return;
    if (this.traits.diesWithItsTask) this.#end('was stopped');
    else this.#send({ id });
  }

  #noteLife(): void {
    this.#heardAt = Date.now();
    this.#silentChecks = 0;
  }

  #take({ id = 0, event, permit, outcome, error, fetched }: Report): void {
    this.#hasSpoken = true;
    this.#noteLife();
    const running = this.#awaited.get(id);
    try {
      if (event) running?.listen(event);
    } catch (thrown) {
      this.#cancel(id, thrown);
    }
    if (permit) this.#unfinished.get(id)?.take(permit);
    if (!outcome && !fetched && !error) return;
    if (outcome) running?.resolve({ outcome });
    if (fetched) running?.resolve({ fetched });
    if (error) running?.reject(new SitesiftError(error.code as ErrorCode, error.message));
    this.#awaited.delete(id);
    this.#unfinished.get(id)?.releaseAll();
    this.#unfinished.delete(id);
    if (this.load === 0) this.onFree?.();
  }

  #check(): void {
    const checks = ++this.#silentChecks;
    if (this.load === 0) {
      if (checks >= IDLE_CHECKS) void this.close();
      return;
    }
    const isShared = this.load > 1 && this.#hasSpoken;
    const alone = this.traits.diesWithItsTask ? LARGE_CHECKS : HUNG_CHECKS;
    if (checks >= (this.#awaited.size === 0 ? ABANDONED_CHECKS : isShared ? SHARED_CHECKS : alone))
      this.#end(`computed for ${checks} s without a pause, and was stopped`);
  }

  #end(fate: string): void {
    this.isAlive = false;
    clearInterval(this.#watch);
    this.#child.kill('SIGKILL');
    const message = `The process that did this work ${fate}. Try again, with fewer pages or simpler patterns.`;
    const error = new SitesiftError('WORKER_FAILED', message);
    if (this.load > 1) for (const { resolve } of this.#awaited.values()) resolve({ sharedFault: error });
    this.#failAll(error);
    for (const held of this.#unfinished.values()) held.releaseAll();
    this.#unfinished.clear();
    this.onFree?.();
  }

  #failAll(error: SitesiftError): void {
    for (const { reject } of this.#awaited.values()) reject(error);
    this.#awaited.clear();
  }
}
