import { availableParallelism } from 'node:os';
import type { Outcome } from '../core/index.js';
import { isWebSource } from '../read/index.js';
import type { Listener, Task } from './events.js';
import type { Permits } from './permits.js';
import { ExclusivePool, SharedPool } from './pool.js';
import type { Ending } from './worker-process.js';

const CORES = Math.max(2, Math.min(availableParallelism(), 8));
/** They mostly wait for sites, so there are more of them than cores. */
const LONG_TASKS = Math.max(8, 2 * CORES);
/** When the cores are full, answering goes first, then small pages, then the rest. */
const NICENESS = { small: 2, rest: 5, large: 7 };
/** In the queue of large pages, a smaller one may pass: 5 MB yield for 5 seconds. */
const BYTES_PER_MS = 1000;
const LONGEST_SHARED_EXCERPT = 500_000;
/** These make a read more than one fetch and one answer, or unsafe to do twice. */
const GOES_FURTHER = ['input', 'output', 'save', 'saveSchema', 'adaptive', 'media', 'next', 'crawl', 'each', 'data'];
const ACTS = ['js', 'actions', 'wait'];
const HARMLESS_STEPS = ['wait', 'idle', 'scroll'];

const isSet = (value: unknown): boolean => (Array.isArray(value) ? value.length > 0 : Boolean(value));

/** Whether a task reads one page and says nothing until it has, so that it can begin again elsewhere. */
function isOnePage({ name, input }: Task): boolean {
  const { sources, steps = [], method = 'GET' } = input as { sources: string[]; steps?: object[]; method?: string };
  return (
    /^(read|extract)$/.test(name) &&
    sources.length === 1 &&
    sources.every(isWebSource) &&
    /^get$/i.test(method) &&
    ![...GOES_FURTHER, ...ACTS].some((option) => isSet(input[option])) &&
    steps.flatMap(Object.keys).every((verb) => HARMLESS_STEPS.includes(verb))
  );
}

const bytesOf = ({ fetched = [], upload, input }: Task): number =>
  fetched.reduce((sum, { answer }) => sum + answer.body.length, upload?.bytes.length ?? String(input.markdown).length);

/**
 * Decides which process runs a task. Only small single pages share one, so that no caller waits for another's large
 * page, and work that is abandoned or crashes can be ended alone.
 */
export class Lanes {
  readonly #small = new SharedPool(CORES, { niceness: NICENESS.small });
  readonly #smallOfJobs = new SharedPool(CORES, { niceness: NICENESS.rest });
  readonly #large = new ExclusivePool(CORES, { niceness: NICENESS.large, diesWithItsTask: true });
  readonly #long = new ExclusivePool(LONG_TASKS, { niceness: NICENESS.rest });
  readonly #jobs: ExclusivePool;

  constructor(
    maxJobs: number,
    private readonly permits: Permits,
  ) {
    this.#jobs = new ExclusivePool(maxJobs, { niceness: NICENESS.rest });
  }

  async run(task: Task, isJob: boolean, signal: AbortSignal, listen: Listener): Promise<Outcome> {
    const told = new Set<string>();
    let hasResults = false;
    const pass: Listener = (event) => {
      hasResults ||= event.kind === 'item' || event.kind === 'failure';
      // A task that begins again says the same things again.
      if (event.kind === 'warning' && told.has(event.message)) return;
      if (event.kind === 'warning') told.add(event.message);
      listen(event);
    };
    const runOf = (one: Task) => ({ task: one, signal, listen: pass, permits: this.permits });
    const shared = (handsOverAt: number): Promise<Ending> =>
      (isJob ? this.#smallOfJobs : this.#small).run(runOf({ ...task, handsOverAt }));
    // Waiting for a model would keep one of the few processes for large pages from its work.
    const large = (one: Task): Promise<Ending> =>
      (one.input.prompt || one.input.judge ? this.#long : this.#large).run(runOf(one), bytesOf(one) / BYTES_PER_MS);

    let ending: Ending;
    if (task.name === 'excerpt') ending = await (bytesOf(task) > LONGEST_SHARED_EXCERPT ? large(task) : shared(1));
    else if (task.upload) ending = await large(task);
    else if (isOnePage(task)) ending = await shared(1);
    else ending = await (isJob ? this.#jobs : this.#long).run(runOf(task));
    // Nothing tells which of its tasks brought a shared process down, so each converts alone this time.
    if ('sharedFault' in ending && !hasResults) ending = await (task.name === 'excerpt' ? large(task) : shared(0));
    if ('fetched' in ending) ending = await large({ ...task, fetched: ending.fetched });
    if ('outcome' in ending) return ending.outcome;
    throw 'sharedFault' in ending ? ending.sharedFault : new Error('A page was handed over twice.');
  }

  /** Starts a process ahead of the first task. */
  warm(): void {
    this.#small.choose();
  }

  async close(): Promise<void> {
    const pools = [this.#small, this.#smallOfJobs, this.#large, this.#long, this.#jobs];
    await Promise.all(pools.map((pool) => pool.close()));
  }
}
