import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { type Examined, examine, type Job } from './examine.js';
import { moduleUrl } from './handler.js';
import { Thread } from './thread.js';

/** Below these, starting a thread costs more than it gains. */
const MIN_PAGES = 48;
const MIN_BYTES = 2 * 1024 * 1024;
/** Each holds a heap of its own. */
const MAX_THREADS = 4;
const MIN_DEADLINE_MS = 5000;

/** Runs handlers here, or on worker threads where that gains. */
export class Threads {
  readonly #threads: Thread[];
  #handled = 0;
  #isLarge = false;

  constructor(concurrency: number) {
    const entry = moduleUrl('examine');
    // Source that is run without being built has no entry for a thread.
    const length = existsSync(entry) ? Math.max(1, Math.min(availableParallelism() - 1, concurrency, MAX_THREADS)) : 0;
    this.#threads = Array.from({ length }, () => new Thread(entry));
  }

  /** A thread takes as long to start as the first page does to arrive, so one starts now if the crawl may be large. */
  expect(mostPages: number): void {
    if (mostPages >= MIN_PAGES) this.#threads[0]?.warmUp();
  }

  examine<Result>(job: Job<Result>, backlog: number, timeoutMs: number): Promise<Examined<Result>> {
    const { spec, response } = job;
    this.#isLarge ||= this.#handled++ + backlog >= MIN_PAGES;
    // A module that comes without its function is someone else's code, which may hang.
    const mayStart = this.#isLarge || response.body.length >= MIN_BYTES || !spec.handle;
    const usable = spec.module ? this.#threads.filter((thread) => mayStart || thread.isStarted) : [];
    const [idlest] = usable.sort((a, b) => a.load - b.load);
    if (!idlest) return examine(job);
    return idlest.run(
      { ...job, spec: { ...spec, handle: undefined } },
      Math.max(timeoutMs, MIN_DEADLINE_MS),
    ) as Promise<Examined<Result>>;
  }

  async close(): Promise<void> {
    await Promise.all(this.#threads.splice(0).map((thread) => thread.close()));
  }
}
