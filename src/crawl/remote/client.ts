import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { abortedError, LIMITS, SitesiftError, throwIfAborted } from '../../core/index.js';
import type { Fetcher } from '../../fetch/index.js';
import type { SettledPlan } from '../plan.js';
import { type Brief, briefOf } from './brief.js';
import { atMost, Connection, parseRedisUrl, redisError, unlessAborted } from './connection.js';
import { SharedCookies } from './cookies.js';
import { RedisPacer, sharedRobots } from './hosts.js';
import type { Outcome, Posting, Reply, Settings } from './messages.js';
import { lostError } from './outage.js';
import { Machine, newKey } from './secrecy.js';
import { BEAT_MS, FAREWELL_MS, StoredCrawl } from './stored-crawl.js';

/** How long a crawl waits for a worker when none has heard of it, for one that has, and for any to come back. */
const PATIENCE_MS = { unheard: 5000, heard: 30_000, outage: 300_000 };
/** How long a crawl outlives the last sign of its starter or collector. */
const LIFE_MS = { attached: 20_000, detached: 7 * 24 * 60 * 60 * 1000 };
const LEASE_MS = 10_000;
const POLL_MS = 15;
const BATCH = 64;
const MAX_WARNINGS = 1000;

/** Those that workers have served. A command's later crawls, such as a mirror's further fetches, sit out an outage too. */
const SERVED = new WeakSet<Fetcher>();

export interface Received extends Posting, Outcome {
  id: string;
  size: number;
}

interface Listener {
  signal?: AbortSignal;
  onWarning?: (message: string) => void;
}

/** The end of a crawl that starts it or collects it. It keeps the crawl alive, and watches Redis and the workers. */
export class CrawlClient {
  cookies?: SharedCookies;
  readonly #over = new AbortController();
  readonly #warned = new Set<string>();
  #workers: NonNullable<Reply['workers']> = [];
  #reader?: Connection;
  #lastId = '';
  #closed?: Promise<void>;
  #unshare?: () => void;

  constructor(
    readonly crawl: StoredCrawl,
    private readonly listener: Listener,
    /** Names the one process that may collect a detached crawl. */
    private readonly collector?: string,
  ) {
    const { signal } = listener;
    setMaxListeners(0, this.#over.signal);
    if (signal?.aborted) this.#over.abort(abortedError(signal));
    signal?.addEventListener('abort', () => this.#over.abort(abortedError(signal)), { signal: this.#over.signal });
  }

  /** Stores a new crawl, and returns once a worker has joined. It hands out no task until one `add` says that it `opens`. */
  static async start(plan: SettledPlan, fetcher: Fetcher, settings: Partial<Settings>, more?: Partial<Brief>) {
    const address = parseRedisUrl(plan.redis as string);
    const { brief, secrets } = await briefOf(plan, fetcher, more);
    const isServed = SERVED.has(fetcher);
    const connection = await Connection.open(address, plan.signal, isServed ? PATIENCE_MS.outage : undefined);
    const crawl = new StoredCrawl(connection);
    const client = new CrawlClient(crawl, { signal: plan.signal, onWarning: fetcher.options.onWarning });
    const { isDetached } = settings;
    crawl.key = newKey();
    client.cookies = new SharedCookies(crawl, (session) => fetcher.reader.identity(session || undefined));
    const create = async (key: Buffer): Promise<void> => {
      await StoredCrawl.list(connection);
      const all = { name: brief.start[0]?.replace(/[?#].*/s, '') ?? '', perHost: plan.concurrency, ...settings };
      await crawl.create({ maxBytes: LIMITS.uncollectedBytes, ...all }, LIFE_MS.attached, { brief, access: secrets });
      // With nothing to hide, it must not depend on any machine that has its key.
      if (isDetached && !brief.isPersonal) await crawl.change('keys', { grants: [['anyone', key.toString('hex')]] });
      else if (isDetached) await client.#keepKey(key);
      await client.cookies?.share('', true);
      await client.#awaitWorker(isServed, isDetached === true && !brief.isPersonal);
    };
    const creating = create(crawl.key);
    try {
      await client.guard(creating);
    } catch (error) {
      client.fail(error);
      await atMost(FAREWELL_MS, creating);
      await client.close(true);
      throwIfAborted(plan.signal);
      throw error;
    }
    SERVED.add(fetcher);
    const robots = sharedRobots(crawl, brief.isPersonal, LEASE_MS);
    client.#unshare = fetcher.share(new RedisPacer(crawl, plan.concurrency, LEASE_MS), (origin, fetch) =>
      client.guard(robots(origin, fetch)).catch(fetch),
    );
    client.watch();
    return client;
  }

  /** Fails as soon as the crawl cannot go on, where a command would wait for ever for a Redis that is down. */
  guard<T>(work: Promise<T>): Promise<T> {
    const { connection } = this.crawl;
    return unlessAborted(this.#over.signal, work).catch((error) => {
      throw error?.name === 'ReplyError' ? redisError(connection.address, error) : error;
    });
  }

  /** Ends whatever waits on the crawl. */
  fail(error: unknown): void {
    this.#over.abort(error);
  }

  async change(operation: string, input?: object): Promise<Reply> {
    const reply = await this.guard(this.crawl.change(operation, input));
    if (!reply) throw lostError();
    return reply;
  }

  /** Waits for the oldest results. They come again until they are acknowledged. */
  async read(): Promise<Received[]> {
    const { crawl } = this;
    this.#reader ??= await this.guard(Connection.open(crawl.connection.address, this.#over.signal, PATIENCE_MS.outage));
    for (;;) {
      const reading = this.#reader.redis.xreadBuffer(
        'COUNT',
        BATCH,
        'BLOCK',
        BEAT_MS,
        'STREAMS',
        crawl.keyOf('results'),
        0,
      );
      const entries = (await this.guard(reading))?.[0]?.[1] ?? [];
      const batch = entries.map(([id, fields]): Received => {
        const [, posting, , outcome] = fields as [Buffer, Buffer, Buffer, Buffer];
        const said = posting.length > 0 ? crawl.unpack<Posting>(posting) : {};
        return { ...said, ...JSON.parse(String(outcome)), id: String(id), size: posting.length + outcome.length };
      });
      const [first] = batch;
      if (!first) continue;
      if (!this.collector && first.id.localeCompare(this.#lastId, 'en', { numeric: true }) <= 0) throw lostError();
      for (const { warning } of batch) if (warning) this.#warn(warning);
      await this.guard(Promise.resolve(this.cookies?.catchUp(Math.max(...batch.map(({ cookies = 0 }) => cookies)))));
      return batch;
    }
  }

  async acknowledge(batch: Received[], more?: { pages: number; destination: string }): Promise<void> {
    const ids = batch.map(({ id }) => id);
    const bytes = batch.reduce((sum, { size }) => sum + size, 0);
    const { removed } = await this.change('acknowledge', { ids, bytes, ...more });
    if (!this.collector && removed !== ids.length) throw lostError();
    if (this.collector && this.crawl.state?.collector !== this.collector)
      throw new SitesiftError('CRAWL_BUSY', `Another sitesift has taken over collecting crawl ${this.crawl.id}.`);
    this.#lastId = ids.at(-1) as string;
  }

  async beat(): Promise<void> {
    const { crawl, collector } = this;
    this.#workers = (await this.change('beat', { collector })).workers ?? [];
    const isListed = await this.guard(
      crawl.renew(LIFE_MS[crawl.state?.isDetached && crawl.state.isOpen ? 'detached' : 'attached']),
    );
    if (!isListed) throw lostError();
  }

  /** Beats until it is closed, and gives up when nothing can go on. */
  watch(): void {
    const { signal } = this.#over;
    const watching = async (): Promise<never> => {
      for (let idleMs = 0; ; ) {
        await sleep(BEAT_MS, undefined, { signal });
        const { isUp } = this.crawl.connection;
        if (isUp) this.beat().catch((error) => this.#over.abort(error));
        idleMs = isUp && (this.#hasWorker || this.crawl.state?.hasEnded) ? 0 : idleMs + BEAT_MS;
        if (idleMs >= PATIENCE_MS.outage) throw this.#outage();
        if (idleMs === BEAT_MS)
          this.listener.onWarning?.(
            `${this.#outage().message} The crawl waits up to ${PATIENCE_MS.outage / 60_000} minutes.`,
          );
        if (this.#hasWorker) this.#warnOfRefusals();
      }
    };
    watching().catch((error) => this.#over.abort(error));
  }

  /** With `removes`, the workers leave first, since they might otherwise make the crawl's keys again. */
  close(removes: boolean): Promise<void> {
    this.#closed ??= this.#close(removes);
    return this.#closed;
  }

  async #close(removes: boolean): Promise<void> {
    const { crawl, collector } = this;
    this.#over.abort(new SitesiftError('ABORTED', 'The crawl has ended.'));
    this.#unshare?.();
    this.#reader?.close();
    const leaving = () => (removes ? crawl.cancel() : crawl.change('beat', { collector, hasLeft: true }));
    if (crawl.connection.isUp) await atMost(3 * FAREWELL_MS, leaving());
    await atMost(FAREWELL_MS, crawl.close());
    crawl.connection.close();
  }

  get #hasWorker(): boolean {
    return this.#workers.some(({ slots }) => slots);
  }

  async #keepKey(key: Buffer): Promise<void> {
    const { publicKey } = await Machine.load();
    await this.crawl.change('keys', { grants: [[publicKey, Machine.wrap(key, publicKey)]] });
  }

  async #awaitWorker(isServed: boolean, mayGoWithout: boolean): Promise<void> {
    const hearers = await this.crawl.connection.wakeWorkers();
    const patienceMs = PATIENCE_MS[isServed ? 'outage' : hearers > 0 ? 'heard' : 'unheard'];
    for (let waitedMs = 0, ms = POLL_MS; ; waitedMs += ms, ms = Math.min(1.2 * ms, BEAT_MS / 4)) {
      await this.beat();
      if (this.#hasWorker) return this.#warnOfRefusals();
      if (this.#workers.length >= Math.max(1, hearers)) throw this.#outage();
      if (waitedMs >= patienceMs && mayGoWithout)
        return this.#warn(`${this.#outage().message} The crawl waits for it.`);
      if (waitedMs >= patienceMs) throw this.#outage();
      if (isServed && waitedMs >= PATIENCE_MS.unheard) this.#warn(this.#outage().message);
      await sleep(ms);
    }
  }

  #outage(): SitesiftError {
    const { isUp, address } = this.crawl.connection;
    if (!isUp) return new SitesiftError('REDIS_UNREACHABLE', `The connection to Redis at ${address.name} is lost.`);
    const reason = this.#workers[0]?.refusal;
    const message = reason
      ? `No worker at ${address.name} takes this crawl. One says that ${reason}.`
      : `No worker is at ${address.name}. Start one with: sitesift worker --redis URL.`;
    return new SitesiftError('NO_WORKER', message);
  }

  #warnOfRefusals(): void {
    for (const { refusal } of this.#workers)
      if (refusal) this.#warn(`A worker stays out of this crawl, since ${refusal}.`);
  }

  #warn(message: string): void {
    if (this.#warned.has(message)) return;
    if (this.#warned.size < MAX_WARNINGS) this.#warned.add(message);
    this.listener.onWarning?.(message);
  }
}
