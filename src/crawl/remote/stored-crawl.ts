import { createHmac, randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Queue } from 'bullmq';
import { VERSION } from '../../core/index.js';
import type { Entry } from '../frontier/frontier.js';
import type { Landing } from '../lists.js';
import { hostOf } from '../rules/urls.js';
import type { Connection } from './connection.js';
import type { CrawlState, JobData, Order, Reply, Settings } from './messages.js';
import { CRAWL_KEYS, CRAWL_SCRIPT } from './script.js';
import { decrypt, encrypt, Machine } from './secrecy.js';

/** The crawls, each with the time at which it expires. */
const CRAWLS = 'sitesift:crawls:1';
/** Below this, compressing costs more than it saves. */
const LARGE_BYTES = 32 * 1024;
/** A page's own retries are counted apart. These also cover faults of Redis. */
const ATTEMPTS = 1000;

const REMOVING_MS = 10_000;
const POLL_MS = 10;

/** How long workers get to leave a crawl that has ended. */
export const FAREWELL_MS = 1500;
export const BEAT_MS = 1000;
export const isCrawlId = (text: string): boolean => /^[\da-f]{16}$/.test(text);

/** Text that sorts a higher priority first. */
function rankOf(priority: number): string {
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(priority + 0);
  return Buffer.from(priority < 0 ? bytes : bytes.map((byte, at) => byte ^ (at ? 0xff : 0x7f))).toString('hex');
}

/** One crawl's keys and BullMQ queue. All share a hash tag, so a Redis Cluster keeps them on one node. */
export class StoredCrawl {
  /** As of the last change. */
  state?: CrawlState;
  /** Without it, only the state can be read. */
  key?: Buffer;
  readonly prefix: string;
  #queue?: Promise<Queue<JobData>>;

  constructor(
    readonly connection: Connection,
    readonly id = randomBytes(8).toString('hex'),
  ) {
    this.prefix = `sitesift:{${id}}`;
  }

  /** The ids of the crawls, with the times at which they expire. It removes those that have. */
  static async list(connection: Connection): Promise<Map<string, number>> {
    const [now, all] = await Promise.all([connection.now(), connection.redis.zrange(CRAWLS, '0', '-1', 'WITHSCORES')]);
    const live = new Map<string, number>();
    for (const [at, id] of all.entries()) {
      if (at % 2 === 1 || !isCrawlId(id)) continue;
      if (Number(all[at + 1]) > now) live.set(id, Number(all[at + 1]));
      else await new StoredCrawl(connection, id).remove().catch(() => undefined);
    }
    return live;
  }

  keyOf(name: string): string {
    return `${this.prefix}:${name}`;
  }

  async create(settings: Settings, lifeMs: number, parts: Record<'brief' | 'access', unknown>): Promise<void> {
    const { redis } = this.connection;
    const zeros = { number: 0, hosts: 0, out: 0, slots: 0, unread: 0, bytes: 0, collected: 0, cookies: 0, folders: 0 };
    const state = { ...settings, ...zeros, version: VERSION, startedAt: Date.now(), counts: {}, line: [], tendedAt: 0 };
    const queue = await this.#open();
    await redis.zadd(CRAWLS, (await this.connection.now()) + lifeMs, this.id);
    await Promise.all([
      redis.hset(queue.toKey('meta'), queue.metaValues),
      ...Object.entries(parts).map(([name, value]) => redis.set(this.keyOf(name), this.pack(value))),
    ]);
    await redis.set(this.keyOf('state'), JSON.stringify(state));
  }

  /** Whether it was still listed. */
  async renew(lifeMs: number): Promise<boolean> {
    const { redis } = this.connection;
    const [now, expiry] = await Promise.all([this.connection.now(), redis.zscore(CRAWLS, this.id)]);
    await redis.zadd(CRAWLS, 'XX', now + lifeMs, this.id);
    return expiry !== null;
  }

  async read<Value>(name: 'brief' | 'access'): Promise<Value | undefined> {
    const sealed = await this.connection.redis.getBuffer(this.keyOf(name));
    return sealed ? this.unpack(sealed) : undefined;
  }

  /** Runs an operation of the script, and adds the jobs that it lets out. Gives nothing once the crawl is gone. */
  async change(operation: string, input: object = {}, record?: Buffer): Promise<Reply | undefined> {
    const args = [operation, JSON.stringify(input), ...(record ? [record] : [])];
    const answer = await this.connection.run<string[] | null>('crawl', CRAWL_SCRIPT, this.keyOf('state'), args);
    if (!answer) return undefined;
    const [state, reply] = answer.map((text) => JSON.parse(text)) as [CrawlState, Reply];
    this.state = state;
    const { cookies, folders } = state;
    const queue = reply.jobs && (await this.#open());
    const adding = reply.jobs?.map(([id, order]) =>
      queue?.add('page', { order, cookies, folders }, { jobId: `page-${id}` }),
    );
    await Promise.all(adding ?? []);
    const { key } = this;
    const grants = key && reply.asking?.map((machine) => [machine, Machine.wrap(key, machine)]);
    if (grants) await this.change('keys', { grants });
    return reply;
  }

  /** Whether it is still there. */
  async refresh(): Promise<boolean> {
    return (await this.change('look')) !== undefined;
  }

  /** Whether it has the key now. If not, any process that has it will leave it here within a beat. */
  async askForKey(machine: Machine): Promise<boolean> {
    const wrapped = (await this.change('keys', { machine: machine.publicKey }))?.key;
    if (wrapped) this.key = machine.unwrap(wrapped);
    return this.key !== undefined;
  }

  /** Ends it. The workers get some time to leave first, since they might otherwise make its keys again. */
  async cancel(): Promise<void> {
    const { redis } = this.connection;
    await redis.unlink(this.keyOf('state'), this.keyOf('access'));
    await this.connection.wakeWorkers();
    const deadline = performance.now() + FAREWELL_MS;
    while (performance.now() < deadline && (await redis.exists(this.keyOf('workers')))) await sleep(POLL_MS);
    await this.remove();
  }

  /** For the id of a crawl whose starter was killed. It comes from a file, so it must not end just any crawl. */
  async cancelIfAttached(): Promise<void> {
    const isThere = isCrawlId(this.id) && (await this.refresh());
    if (isThere && !this.state?.isDetached) await this.cancel();
  }

  /** Its place in the list goes last, so that a removal which is cut off is finished by the next to look. */
  async remove(): Promise<void> {
    const { redis } = this.connection;
    const robots = await redis.smembers(this.keyOf('robots'));
    await redis.zadd(CRAWLS, 'XX', 'LT', (await this.connection.now()) + REMOVING_MS, this.id);
    await Promise.all([
      redis.unlink(CRAWL_KEYS.map((name) => this.keyOf(name))),
      ...robots.filter((key) => key.startsWith('sitesift:robots:')).map((key) => redis.unlink(key)),
    ]);
    const queue = await this.#open();
    // Another process may be doing the same, and then has removed the mark of the pause.
    await queue.obliterate({ force: true }).catch(() => queue.obliterate({ force: true }));
    await redis.zrem(CRAWLS, this.id);
    await this.close();
  }

  async close(): Promise<void> {
    const queue = this.#queue;
    this.#queue = undefined;
    await (await queue)?.close();
  }

  seal(value: unknown): string {
    return encrypt(this.key as Buffer, Buffer.from(JSON.stringify(value))).toString('base64url');
  }

  unseal<Value>(text: string): Value {
    return JSON.parse(decrypt(this.key as Buffer, Buffer.from(text, 'base64url')).toString());
  }

  /** Unlike JSON, this keeps bytes, dates and the like, so that a result is what a local run would give. */
  pack(value: unknown): Buffer {
    const bytes = serialize(value);
    const isLarge = bytes.length >= LARGE_BYTES;
    const body = isLarge ? deflateRawSync(bytes, { level: 1 }) : bytes;
    return encrypt(this.key as Buffer, Buffer.concat([Buffer.of(Number(isLarge)), body]));
  }

  unpack<Value>(sealed: Buffer): Value {
    const bytes = decrypt(this.key as Buffer, sealed);
    return deserialize(bytes[0] ? inflateRawSync(bytes.subarray(1)) : bytes.subarray(1));
  }

  /** A name for some text that does not give it away. */
  nameFor(text: string): string {
    return createHmac('sha256', this.key as Buffer)
      .update(text)
      .digest('base64url');
  }

  /** An entry as the script takes it. */
  rowOf({ task, skip, ...rest }: Entry & Pick<Order, 'namedUrl'>): string[] {
    const order = this.seal({ task, ...rest } satisfies Order);
    return [task.id, hostOf(task.url), rankOf(task.priority ?? 0), order, ...(skip ? [skip] : [])];
  }

  landingOf(landing: Landing, hasLists: boolean): object {
    const { folder } = landing;
    return {
      key: this.nameFor(folder),
      folder: this.seal(folder),
      order: hasLists && !landing.isSlip ? this.seal({ landing }) : undefined,
    };
  }

  #open(): Promise<Queue<JobData>> {
    this.#queue ??= import('bullmq').then(({ Queue }) =>
      new Queue<JobData>('pages', {
        connection: this.connection.redis,
        prefix: this.prefix,
        skipMetasUpdate: true,
        skipVersionCheck: true,
        streams: { events: { maxLen: 0 } },
        defaultJobOptions: {
          attempts: ATTEMPTS,
          backoff: { type: 'asked' },
          removeOnComplete: true,
          removeOnFail: true,
        },
      }).on('error', () => undefined),
    );
    return this.#queue;
  }
}
