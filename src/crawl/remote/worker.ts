import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, plural, Semaphore, VERSION } from '../../core/index.js';
import { Reader } from '../../read/index.js';
import { Threads } from '../handlers/threads.js';
import { accessFor, type Brief, handlersFor, type Permissions } from './brief.js';
import { atMost, parseRedisUrl } from './connection.js';
import { Line } from './line.js';
import { BEAT_MS, type ToStarter, type ToWorkers, WORKERS } from './protocol.js';
import { removeQueue, sweep } from './queues.js';
import { Shift, type Workplace } from './shift.js';

/** However short the lease, a crawl may miss this many calls. */
const MIN_SILENT_BEATS = 3;
const TIDYING_MS = 3000;

export interface WorkerOptions extends Permissions, Omit<Workplace, 'line' | 'slots' | 'threads'> {
  redis: string;
  /** Ends the work, once the pages in hand are finished. */
  signal: AbortSignal;
  onNote?: (message: string) => void;
}

/** A crawl that the worker has heard of. With neither a shift nor a refusal, it is still being asked for its brief. */
interface Known {
  silentBeats: number;
  shift?: Shift;
  refusal?: string;
  left?: Promise<void>;
}

/** Joins each crawl that calls, and leaves it when it ends or falls silent. */
class CrawlWorker {
  pages = 0;
  readonly #crawls = new Map<string, Known>();
  readonly #place: Workplace;

  constructor(
    private readonly line: Workplace['line'],
    private readonly options: WorkerOptions,
  ) {
    const { concurrency } = options;
    this.#place = { ...options, line, slots: new Semaphore(concurrency), threads: new Threads(concurrency) };
  }

  async run(): Promise<void> {
    const { line } = this;
    const { signal, concurrency, onNote } = this.options;
    await line.listen((message, crawl) => this.#hear(message, crawl), WORKERS);
    onNote?.(`Ready at ${line.address.name}, for ${plural(concurrency, 'page')} at once.`);
    const finished = new AbortController();
    const watching = this.#watch(finished.signal).catch(() => undefined);
    if (!signal.aborted) await new Promise((resolve) => signal.addEventListener('abort', resolve));
    await Promise.all([...this.#crawls].map(([crawl, known]) => this.#leave(crawl, known, known.shift?.close())));
    finished.abort();
    await Promise.all([watching, this.#place.threads.close()]);
  }

  async #watch(signal: AbortSignal): Promise<void> {
    const { line } = this;
    const { leaseMs, onNote, onWarning } = this.options;
    const patience = Math.max(MIN_SILENT_BEATS, Math.ceil(leaseMs / BEAT_MS));
    for (let beatsUp = 1; ; ) {
      await sleep(BEAT_MS, undefined, { signal });
      if (!line.isUp && beatsUp > 0) onWarning?.(`The connection to Redis at ${line.address.name} is lost.`);
      if (line.isUp && beatsUp === 0) onNote?.('Redis is back.');
      beatsUp = line.isUp ? beatsUp + 1 : 0;
      if (!line.isUp) continue;
      for (const [crawl, known] of this.#crawls)
        if (++known.silentBeats > patience) void this.#leave(crawl, known, known.shift?.abandon());
      // Not at once after a restart of Redis, when crawls have yet to reconnect.
      if (beatsUp % patience === 0) sweep(line).catch(() => undefined);
    }
  }

  async #hear(message: ToWorkers, crawl: string): Promise<void> {
    let known = this.#crawls.get(crawl);
    if (message.kind === 'end') return known && this.#leave(crawl, known, known.shift?.abandon());
    if (known) known.silentBeats = 0;
    if (known?.left || this.options.signal.aborted) return;
    if (!known) {
      known = { silentBeats: 0 };
      this.#crawls.set(crawl, known);
      await this.#join(crawl, known, message.version);
    }
    if (known.shift) await this.line.tell(crawl, { kind: 'present', slots: this.options.concurrency });
    else if (known.refusal) await this.line.tell(crawl, { kind: 'refused', reason: known.refusal });
  }

  async #join(crawl: string, known: Known, version: string): Promise<void> {
    const { options } = this;
    try {
      if (version !== VERSION) throw new Error(`it is sitesift ${VERSION}, and the crawl is ${version}`);
      await this.#leaveDead();
      const brief = (await this.line.ask(crawl, { kind: 'brief' })) as Brief | undefined;
      // It is asked again at its next call.
      if (!brief) return void this.#crawls.delete(crawl);
      const theirs = await accessFor(brief, options);
      if (known.left) return;
      known.shift = new Shift(this.#place, crawl, theirs, handlersFor(brief, options));
      options.onNote?.(`Joined crawl ${crawl}.`);
    } catch (error) {
      known.refusal = messageOf(error).replace(/\.$/, '');
      options.onWarning?.(`This worker stays out of crawl ${crawl}, since ${known.refusal}.`);
    }
  }

  /** A new crawl is often a killed one run again. Its starter sweeps, but a worker that stays would make keys anew. */
  async #leaveDead(): Promise<void> {
    const leaving = [...this.#crawls].map(async ([crawl, known]) => {
      if (known.shift && !(await this.line.isListening(crawl))) await this.#leave(crawl, known, known.shift.abandon());
    });
    await atMost(TIDYING_MS, Promise.all(leaving));
  }

  /** `closing` is the end of its shift, if it has one. */
  #leave(crawl: string, known: Known, closing: Promise<void> | undefined): Promise<void> {
    const { line } = this;
    known.left ??= (async () => {
      await closing;
      if (known.shift) {
        const tidy = async (): Promise<void> => {
          // A starter that hears this removes the keys itself.
          const isHeard = (await line.ask(crawl, { kind: 'left' })) !== undefined;
          if (!isHeard && line.isUp && !(await line.isListening(crawl))) await removeQueue(line, crawl);
        };
        await atMost(TIDYING_MS, tidy());
        this.pages += known.shift.pages;
        this.options.onNote?.(`Left crawl ${crawl} after ${plural(known.shift.pages, 'page')}.`);
      }
      this.#crawls.delete(crawl);
    })();
    return known.left;
  }
}

/** Loads pages for the crawls at a Redis until the signal comes. Gives their number. */
export async function work(options: WorkerOptions): Promise<number> {
  const address = parseRedisUrl(options.redis);
  // A bad proxy is refused now, and not by each crawl.
  await new Reader({ proxy: options.proxy, proxyFile: options.proxyFile }).close();
  // Loaded with the first request, it would make that one late and so too close to another worker's.
  await import('undici');
  const line = await Line.open<ToWorkers, ToStarter>(address, options.signal);
  try {
    const worker = new CrawlWorker(line, options);
    await worker.run();
    return worker.pages;
  } finally {
    line.close();
  }
}
