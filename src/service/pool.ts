import { abortedError, throwIfAborted } from '../core/index.js';
import { type Run, shuttingDownError, WorkerProcess, type WorkerTraits } from './worker-process.js';

/** Worker processes of one kind, started when there is work for them. */
abstract class Pool {
  #workers: WorkerProcess[] = [];
  #isClosed = false;

  constructor(
    protected readonly size: number,
    private readonly traits: WorkerTraits,
  ) {}

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(this.#workers.splice(0).map((worker) => worker.close()));
  }

  protected admit({ signal }: Run): void {
    throwIfAborted(signal);
    if (this.#isClosed) throw shuttingDownError();
  }

  protected get workers(): WorkerProcess[] {
    this.#workers = this.#workers.filter(({ isAlive }) => isAlive);
    return this.#workers;
  }

  protected start(onFree?: () => void): WorkerProcess {
    const fresh = new WorkerProcess(this.traits, onFree);
    this.#workers.push(fresh);
    return fresh;
  }
}

/** How many more may start while all are held up. */
const SPARES = 2;

/** Processes that each run many tasks at once, which suits tasks that mostly wait for a site. */
export class SharedPool extends Pool {
  async run(run: Run) {
    this.admit(run);
    return this.choose().run(run);
  }

  choose(): WorkerProcess {
    const { workers } = this;
    const rank = ({ isBlocked, isReady }: WorkerProcess): number => (isBlocked ? 2 : isReady ? 0 : 1);
    const [best] = workers.toSorted((a, b) => rank(a) - rank(b) || a.load - b.load);
    if (!best || (best.isBlocked && workers.length < this.size + SPARES)) return this.start();
    // The new one is for later tasks. This one need not wait for it to start.
    if (best.load > 0 && workers.length < this.size) this.start();
    return best;
  }
}

interface Waiting {
  dueAt: number;
  take(worker: WorkerProcess): void;
  refuse(error: unknown): void;
}

/** Processes that each run one task, so that stopping one, or its crash, touches no other task. */
export class ExclusivePool extends Pool {
  readonly #waiting = new Set<Waiting>();

  /** In the queue, a task lets those pass that come up to `yieldsMs` after it. */
  async run(run: Run, yieldsMs = 0): ReturnType<WorkerProcess['run']> {
    const { signal } = run;
    this.admit(run);
    return new Promise((resolve, reject) => {
      const leave = (): void => waiting.refuse(abortedError(signal));
      const forget = (): void => {
        this.#waiting.delete(waiting);
        signal.removeEventListener('abort', leave);
      };
      const waiting: Waiting = {
        dueAt: performance.now() + yieldsMs,
        take(worker) {
          forget();
          resolve(worker.run(run));
        },
        refuse(error) {
          forget();
          reject(error);
        },
      };
      signal.addEventListener('abort', leave);
      this.#waiting.add(waiting);
      this.#advance();
    });
  }

  override close(): Promise<void> {
    for (const { refuse } of this.#waiting) refuse(shuttingDownError());
    return super.close();
  }

  #advance(): void {
    for (const next of [...this.#waiting].sort((a, b) => a.dueAt - b.dueAt)) {
      const free = this.workers.find(({ load }) => load === 0);
      if (!free && this.workers.length >= this.size) return;
      next.take(free ?? this.start(() => this.#advance()));
    }
  }
}
