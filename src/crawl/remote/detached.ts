import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { SitesiftError, VERSION } from '../../core/index.js';
import type { Listing } from '../../discover/index.js';
import { skippedAmong } from '../frontier/frontier.js';
import type { CrawlEvent } from '../messages.js';
import { type CrawlReport, toReport } from '../report.js';
import type { Brief } from './brief.js';
import { CrawlClient } from './client.js';
import { Connection, parseRedisUrl, redisError } from './connection.js';
import { newsOf } from './follow.js';
import type { CrawlState } from './messages.js';
import { isLost } from './outage.js';
import { Machine } from './secrecy.js';
import { isCrawlId, StoredCrawl } from './stored-crawl.js';

/** Long enough for a collector that was killed to lose its place, and for a worker to hand over the key. */
const WAIT = { ms: 200, times: 30 };

interface Options {
  redis: string;
  signal?: AbortSignal;
  onWarning?: (message: string) => void;
}

export interface DetachedCrawl {
  id: string;
  url: string;
  status: 'running' | 'paused' | 'no worker' | 'ended';
  pages: number;
  failed: number;
  waiting: number;
  collected: number;
  /** The size of the results that wait to be collected. */
  bytes: number;
  startedAt: string;
  expiresAt: string;
}

const missing = ({ connection, id }: StoredCrawl): SitesiftError =>
  new SitesiftError(
    'NO_CRAWL',
    `Redis at ${connection.address.name} has no detached crawl ${id}. It was collected or cancelled, it expired, or Redis restarted without its data.`,
  );

async function withRedis<T>({ redis, signal }: Options, work: (connection: Connection) => Promise<T>): Promise<T> {
  const connection = await Connection.open(parseRedisUrl(redis), signal);
  return work(connection)
    .catch((error) => Promise.reject(redisError(connection.address, error)))
    .finally(() => connection.close());
}

async function find(connection: Connection, id: string): Promise<StoredCrawl & { state: CrawlState }> {
  const crawl = new StoredCrawl(connection, id);
  const isThere = isCrawlId(id) && (await StoredCrawl.list(connection)).has(id) && (await crawl.refresh());
  if (!isThere || !crawl.state?.isDetached) throw missing(crawl);
  return crawl as StoredCrawl & { state: CrawlState };
}

/** Oldest first. */
export const listDetached = (options: Options): Promise<DetachedCrawl[]> =>
  withRedis(options, async (connection) => {
    const all: DetachedCrawl[] = [];
    for (const [id, expiry] of await StoredCrawl.list(connection)) {
      const crawl = new StoredCrawl(connection, id);
      const hasWorker = (await crawl.change('beat'))?.workers?.some(({ slots }) => slots);
      await crawl.close();
      if (!crawl.state?.isDetached) continue;
      const { name: url, counts, collected, bytes, maxBytes, hasEnded, startedAt } = crawl.state;
      const { pages, failed, waiting } = toReport(counts, []);
      const status = hasEnded ? 'ended' : bytes >= maxBytes ? 'paused' : hasWorker ? 'running' : 'no worker';
      const times = { startedAt: new Date(startedAt).toISOString(), expiresAt: new Date(expiry).toISOString() };
      all.push({ id, url, status, pages, failed, waiting, collected, bytes, ...times });
    }
    return all.sort((a, b) => a.startedAt.localeCompare(b.startedAt));
  });

/** Gives how many pages were read and never collected. */
export const cancelDetached = (id: string, options: Options): Promise<number> =>
  withRedis(options, async (connection) => {
    const crawl = await find(connection, id);
    await crawl.cancel();
    return (crawl.state.counts.page ?? 0) - crawl.state.collected;
  });

/** The results of a detached crawl, which one process at a time may take. Close it. */
export class Collection {
  /** Complete once the events have ended. */
  report: CrawlReport = toReport({}, []);
  readonly progress = { done: 0, total: 0 };

  private constructor(
    private readonly client: CrawlClient,
    readonly brief: Brief,
  ) {}

  static async open(id: string, options: Options): Promise<Collection> {
    const connection = await Connection.open(parseRedisUrl(options.redis), options.signal);
    const crawl = await find(connection, id).catch((error) => {
      connection.close();
      throw redisError(connection.address, error);
    });
    const collector = randomBytes(8).toString('hex');
    const client = new CrawlClient(crawl, options, collector);
    try {
      if (crawl.state.version !== VERSION)
        throw new SitesiftError(
          'NO_CRAWL',
          `Crawl ${id} is from sitesift ${crawl.state.version}. Collect it with that.`,
        );
      const machine = await Machine.load();
      for (let tries = 0; ; tries++) {
        await client.beat();
        const isMine = crawl.state.collector === collector;
        if (isMine && (await client.guard(crawl.askForKey(machine)))) break;
        if (tries < WAIT.times) await sleep(WAIT.ms);
        else if (!isMine) throw new SitesiftError('CRAWL_BUSY', `Another sitesift is collecting crawl ${id}.`);
        else
          throw new SitesiftError(
            'NO_WORKER',
            `Crawl ${id} has credentials, so it is encrypted, and no worker that has its key is running. Start one that worked on it, or collect it on the machine that started it.`,
          );
      }
      const brief = await client.guard(crawl.read<Brief>('brief'));
      if (!brief) throw missing(crawl);
      client.watch();
      return new Collection(client, brief);
    } catch (error) {
      await client.close(false);
      throw error;
    }
  }

  get id(): string {
    return this.client.crawl.id;
  }

  /** How many pages were taken before, and the name of where they went. */
  get earlier(): Pick<CrawlState, 'collected' | 'destination'> {
    return this.client.crawl.state as CrawlState;
  }

  /** An event leaves Redis when the next is asked for. `destination` names where they go. */
  async *events<Result>(
    destination: string,
    onListings?: (listings: Listing[]) => void,
  ): AsyncGenerator<CrawlEvent<Result>> {
    const { client } = this;
    const { crawl } = client;
    try {
      for (;;)
        for (const received of await client.read()) {
          if (received.isEnd) return await this.#sumUp();
          const { event, entries, listings, total } = newsOf(crawl, received);
          const { pages, duplicates, redirects, dead, failed } = toReport(crawl.state?.counts ?? {}, []);
          Object.assign(this.progress, { done: pages + duplicates + redirects + dead + failed, total });
          if (listings) onListings?.(listings);
          yield* skippedAmong(entries);
          if (event) yield event as CrawlEvent<Result>;
          await client.acknowledge([received], { pages: Number(event?.kind === 'page'), destination });
        }
    } catch (error) {
      throw isLost(error) ? missing(crawl) : error;
    }
  }

  /** Once all is safely written, it `removes` the crawl. */
  close(removes: boolean): Promise<void> {
    return this.client.close(removes);
  }

  async #sumUp(): Promise<void> {
    const { client, brief } = this;
    const { crawl } = client;
    await client.beat();
    const landed = await client.guard(crawl.connection.redis.lrange(crawl.keyOf('folders'), 0, -1));
    const scope = new Set([...brief.folders, ...landed.map((text) => crawl.unseal<string>(text))]);
    const report = toReport(crawl.state?.counts ?? {}, [...scope]);
    this.report = { ...report, stoppedBy: report.pages >= (brief.rules.limit ?? Infinity) ? 'limit' : undefined };
  }
}
