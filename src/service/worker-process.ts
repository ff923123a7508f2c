import { type ChildProcess, fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { abortedError, type ErrorCode, SitesiftError } from '../core/index.js';
import type { Outcome } from '../operations/index.js';
import type { Listener, Task } from './events.js';
import { BEAT_MS, type Order, type Report } from './protocol.js';

const CHECK_MS = 1000;
/** Checks in a row without a sign of life. Counting them, not the clock, lets a suspended machine wake up unharmed. */
const HUNG_CHECKS = 60;
/** The same, once nobody waits for its tasks. */
const ABANDONED_CHECKS = 3;
const IDLE_CHECKS = 120;
const EXIT_MS = 4000;

export const shuttingDownError = (): SitesiftError =>
  new SitesiftError('SHUTTING_DOWN', 'The server is shutting down. Try again shortly.');

interface Running {
  listen: Listener;
  resolve(outcome: Outcome): void;
  reject(error: unknown): void;
}

/** One child process. A page that hangs it or exhausts its memory fails its tasks, and the server goes on. */
export class WorkerProcess {
  readonly #child: ChildProcess;
  readonly #exited: Promise<unknown>;
  /** Tasks that have not ended there. One that was cancelled here has no entry in `#awaited`. */
  readonly #unfinished = new Set<number>();
  readonly #awaited = new Map<number, Running>();
  readonly #watch = setInterval(() => this.#check(), CHECK_MS).unref();
  #lastId = 0;
  #heardAt = Date.now();
  #hasSpoken = false;
  #silentChecks = 0;
  #lastWords = '';
  isAlive = true;

  constructor() {
    this.#child = fork(fileURLToPath(new URL('service.worker.js', import.meta.url)), {
      serialization: 'advanced',
      execArgv: [],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.#child.stderr?.on('data', (chunk) => {
      this.#lastWords = /^.*(?:Error|FATAL).*$/m.exec(String(chunk))?.[0].slice(0, 200) ?? this.#lastWords;
    });
    this.#child.on('message', (report: Report) => this.#take(report));
    this.#exited = new Promise<string>((resolve) => {
      this.#child.on('exit', (code, signal) => resolve(this.#lastWords || (signal ?? `exit code ${code}`)));
      this.#child.on('error', (error) => resolve(error.message));
    }).then((cause) => this.#end(`ended (${cause})`));
  }

  get load(): number {
    return this.#unfinished.size;
  }

  /** Whether it is in the middle of a long computation, such as converting a large page. */
  get isBlocked(): boolean {
    return this.#hasSpoken && this.load > 0 && Date.now() - this.#heardAt > 2 * BEAT_MS;
  }

  run(task: Task, signal: AbortSignal, listen: Listener): Promise<Outcome> {
    const id = ++this.#lastId;
    const cancel = (): void => this.#cancel(id, abortedError(signal));
    if (this.load === 0) this.#noteLife();
    signal.addEventListener('abort', cancel);
    return new Promise<Outcome>((resolve, reject) => {
      this.#unfinished.add(id);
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
    if (this.#awaited.delete(id)) this.#send({ id });
  }

  #noteLife(): void {
    this.#heardAt = Date.now();
    this.#silentChecks = 0;
  }

  #take({ id = 0, event, outcome, error }: Report): void {
    this.#hasSpoken = true;
    this.#noteLife();
    const running = this.#awaited.get(id);
    try {
      if (event) running?.listen(event);
    } catch (thrown) {
      this.#cancel(id, thrown);
    }
    if (event) return;
    if (outcome) running?.resolve(outcome);
    if (error) running?.reject(new SitesiftError(error.code as ErrorCode, error.message));
    this.#awaited.delete(id);
    this.#unfinished.delete(id);
  }

  #check(): void {
    const checks = ++this.#silentChecks;
    if (this.load === 0) {
      if (checks >= IDLE_CHECKS) void this.close();
    } else if (checks >= (this.#awaited.size > 0 ? HUNG_CHECKS : ABANDONED_CHECKS))
      this.#end(`computed for ${checks} s without a pause, and was stopped`);
  }

  #end(fate: string): void {
    this.isAlive = false;
    clearInterval(this.#watch);
    this.#child.kill('SIGKILL');
    const message = `The process that did this work ${fate}. Try again, with fewer pages or simpler patterns.`;
    this.#failAll(new SitesiftError('WORKER_FAILED', message));
  }

  #failAll(error: SitesiftError): void {
    for (const { reject } of this.#awaited.values()) reject(error);
    this.#awaited.clear();
  }
}
