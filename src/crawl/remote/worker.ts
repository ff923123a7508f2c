import { randomBytes } from 'node:crypto';
import { messageOf, plural, Semaphore, VERSION } from '../../core/index.js';
import { Reader } from '../../read/index.js';
import { Threads } from '../handlers/threads.js';
import { accessFor, type Brief, handlersFor, type Permissions, type Secrets } from './brief.js';
import { atMost, Connection, parseRedisUrl, unlessAborted } from './connection.js';
import { PageWorker, type Resources } from './pages.js';
import { Machine } from './secrecy.js';
import { BEAT_MS, StoredCrawl } from './stored-crawl.js';

/** While a crawl is new and not yet joined, the worker looks this often, and this many times. */
const EAGER = { ms: 20, times: 50 };
const PATIENT_LOOKS = 5;
const NO_KEY =
  'it lacks the key to its credentials, which it gets from a worker that has it, or from jobs collect on the machine that started it';
const TIDYING_MS = 3000;

export interface WorkerOptions extends Permissions, Omit<Resources, 'slots' | 'threads'> {
  redis: string;
  /** Ends the work, once the pages in hand are finished. */
  signal: AbortSignal;
  onNote?: (message: string) => void;
}

/** A crawl that the worker has heard of. */
interface Known {
  crawl: StoredCrawl;
  looks: number;
  pages?: PageWorker;
  refusal?: string;
  leaving?: Promise<void>;
}

/** Joins each crawl in Redis's list, and leaves it when it ends. */
class CrawlWorker {
  pages = 0;
  readonly #id = randomBytes(8).toString('hex');
  readonly #crawls = new Map<string, Known>();
  readonly #resources: Resources;
  #isWanted = false;
  #wake?: () => void;

  constructor(
    private readonly connection: Connection,
    private readonly machine: Machine,
    private readonly options: WorkerOptions,
  ) {
    const { concurrency } = options;
    this.#resources = { ...options, slots: new Semaphore(concurrency), threads: new Threads(concurrency) };
  }

  readonly wake = (): void => {
    this.#isWanted = true;
    this.#wake?.();
  };

  async run(): Promise<void> {
    const { connection } = this;
    const { signal, concurrency, onNote, onWarning } = this.options;
    onNote?.(`Ready at ${connection.address.name}, for ${plural(concurrency, 'page')} at once.`);
    signal.addEventListener('abort', this.wake);
    for (let wasUp = true, fault = ''; !signal.aborted; ) {
      const { isUp } = connection;
      if (!isUp && wasUp) onWarning?.(`The connection to Redis at ${connection.address.name} is lost.`);
      if (isUp && !wasUp) onNote?.('Redis is back.');
      wasUp = isUp;
      this.#isWanted = false;
      if (isUp)
        await unlessAborted(signal, this.#lookAround()).catch((error) => {
          if (!signal.aborted && fault !== messageOf(error)) onWarning?.(`Redis: ${messageOf(error)}`);
          fault = messageOf(error);
        });
      await this.#rest();
    }
    // It does not wait for a Redis that is down.
    const watching = setInterval(() => this.#leaveAll(!connection.isUp), BEAT_MS);
    await this.#leaveAll(false).finally(() => clearInterval(watching));
    await this.#resources.threads.close();
  }

  #rest(): Promise<void> | undefined {
    const isEager = [...this.#crawls.values()].some(
      ({ crawl, refusal, looks }) => !crawl.key && !refusal && looks < EAGER.times,
    );
    if (this.#isWanted) return undefined;
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, isEager ? EAGER.ms : BEAT_MS);
      this.#wake = () => resolve(clearTimeout(timer));
    });
  }

  async #lookAround(): Promise<void> {
    const listed = await StoredCrawl.list(this.connection);
    for (const id of listed.keys())
      if (!this.#crawls.has(id)) this.#crawls.set(id, { crawl: new StoredCrawl(this.connection, id), looks: 0 });
    await Promise.all(
      [...this.#crawls].map(([id, known]) => (known.leaving ? undefined : this.#tend(known, listed.has(id)))),
    );
  }

  async #tend(known: Known, isListed: boolean): Promise<void> {
    const { crawl } = known;
    const isNew = !known.pages && !known.refusal && (await this.#join(known));
    const lacksKey = !crawl.key && crawl.state?.isDetached && known.looks > EAGER.times + PATIENT_LOOKS;
    const refusal = known.refusal ?? (lacksKey ? NO_KEY : undefined);
    const presence = known.pages ? { slots: this.options.concurrency } : refusal && { refusal };
    const reply = isListed && (await crawl.change('beat', presence ? { ...presence, worker: this.#id, isNew } : {}));
    if (!reply || (crawl.state?.hasEnded && known.pages)) void this.#leave(known, true, !reply);
  }

  /** Whether it has now joined the crawl, or refused it. */
  async #join(known: Known): Promise<boolean> {
    const { options } = this;
    const { crawl } = known;
    known.looks++;
    const hasKey = crawl.key !== undefined || (await crawl.askForKey(this.machine));
    const { version, hasEnded } = crawl.state ?? {};
    if (!version || hasEnded || (!hasKey && version === VERSION)) return false;
    const isSame = version === VERSION;
    const [brief, secrets] = isSame
      ? await Promise.all([crawl.read<Brief>('brief'), crawl.read<Secrets>('access')])
      : [];
    try {
      if (!isSame) throw new Error(`it is sitesift ${VERSION}, and the crawl is ${version}`);
      if (!brief || !secrets) return false;
      const access = { ...(await accessFor(secrets, options)), handlers: handlersFor(brief, options) };
      if (options.signal.aborted) return false;
      known.pages = new PageWorker(this.#resources, crawl, brief, { ...access, named: secrets.named });
      options.onNote?.(`Joined crawl ${crawl.id}.`);
    } catch (error) {
      known.refusal = messageOf(error).replace(/\.$/, '');
      options.onWarning?.(`This worker stays out of crawl ${crawl.id}, since ${known.refusal}.`);
    }
    return true;
  }

  async #leaveAll(drops: boolean): Promise<void> {
    await Promise.all([...this.#crawls.values()].map((known) => this.#leave(known, drops, false)));
  }

  /** It keeps the key of a crawl that has ended, since whoever collects it may need that. */
  #leave(known: Known, drops: boolean, isGone: boolean): Promise<void> {
    const { crawl, pages, refusal } = known;
    const closing = pages?.close(drops);
    const tidy = async (): Promise<void> => {
      const { redis } = this.connection;
      const wasAwaited = (await redis.hdel(crawl.keyOf('workers'), this.#id)) > 0;
      // Whoever removed the crawl did not wait, so its last jobs may have made keys again.
      if (pages && !wasAwaited && !(await redis.exists(crawl.keyOf('state')))) await crawl.remove();
      await crawl.close();
    };
    known.leaving ??= (async () => {
      await closing;
      if (pages || refusal) await atMost(TIDYING_MS, tidy());
      this.pages += pages?.pages ?? 0;
      if (pages) this.options.onNote?.(`Left crawl ${crawl.id} after ${plural(pages.pages, 'page')}.`);
      if (isGone) this.#crawls.delete(crawl.id);
      else this.#crawls.set(crawl.id, { crawl, looks: 0 });
    })();
    return known.leaving;
  }
}

/** Loads pages for the crawls at a Redis until the signal comes. Gives their number. */
export async function work(options: WorkerOptions): Promise<number> {
  const address = parseRedisUrl(options.redis);
  // A bad proxy is refused now, and not by each crawl.
  await new Reader({ proxy: options.proxy, proxyFile: options.proxyFile }).close();
  // Loaded with the first request, it would make that one late and so too close to another worker's.
  await import('undici');
  const connection = await Connection.open(address, options.signal);
  let listener: Connection | undefined;
  try {
    const worker = new CrawlWorker(connection, await Machine.load(), options);
    listener = await Connection.open(address, options.signal);
    await listener.onWake(worker.wake);
    await worker.run();
    return worker.pages;
  } finally {
    listener?.close();
    connection.close();
  }
}
