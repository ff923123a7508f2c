import { throwIfAborted } from '../core/index.js';
import type { Outcome } from '../operations/index.js';
import type { Listener, Task } from './events.js';
import { shuttingDownError, WorkerProcess } from './worker-process.js';

/** Up to `size` worker processes, started when there is work for them, and `spares` while all are on large pages. */
export class Pool {
  #workers: WorkerProcess[] = [];
  #isClosed = false;

  constructor(
    private readonly size: number,
    private readonly spares = 0,
  ) {}

  async run(task: Task, signal: AbortSignal, listen: Listener): Promise<Outcome> {
    throwIfAborted(signal);
    return this.#choose().run(task, signal, listen);
  }

  /** Starts a process ahead of the first task. */
  warm(): void {
    this.#choose();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(this.#workers.splice(0).map((worker) => worker.close()));
  }

  #choose(): WorkerProcess {
    if (this.#isClosed) throw shuttingDownError();
    this.#workers = this.#workers.filter(({ isAlive }) => isAlive);
    const [best] = this.#workers.toSorted((a, b) => Number(a.isBlocked) - Number(b.isBlocked) || a.load - b.load);
    const most = this.size + (best?.isBlocked ? this.spares : 0);
    if (best && (best.load === 0 || this.#workers.length >= most)) return best;
    const fresh = new WorkerProcess();
    this.#workers.push(fresh);
    return fresh;
  }
}
