import type { AdaptiveStore } from '../../select/index.js';
import { atMost, Connection, parseRedisUrl, type RedisAddress, redisError } from './connection.js';

/** A hash, whose values carry their own version. Unlike a crawl's keys, it is meant to stay. */
const KEY = 'sitesift:fingerprints';
const FRESH_MS = 2000;
const WAIT_MS = 3000;

/** What adaptive selectors matched, kept in Redis. Selectors cannot wait, so they use a copy that `refresh` renews. */
export class RedisFingerprints implements AdaptiveStore {
  #copy = new Map<string, string>();
  /** Written since the copy was asked for, and so newer than it. */
  #written = new Map<string, string>();
  #refreshed: Promise<void> = Promise.resolve();
  #refreshedAt = -Infinity;
  #fault?: Error;

  private constructor(
    private readonly redis: Connection['redis'],
    private readonly address: RedisAddress,
  ) {}

  static async open(url: string, signal?: AbortSignal): Promise<RedisFingerprints> {
    const address = parseRedisUrl(url);
    const store = new RedisFingerprints((await Connection.open(address, signal)).redis, address);
    await store.refresh();
    return store;
  }

  get(site: string, key: string): string | undefined {
    return this.#copy.get(`${site} ${key}`);
  }

  set(site: string, key: string, value: string): void {
    const name = `${site} ${key}`;
    if (this.#copy.get(name) === value) return;
    for (const map of [this.#copy, this.#written]) map.set(name, value);
    this.redis.hset(KEY, name, value).catch(this.#noteFault);
  }

  /** Takes in what other machines have saved, unless that was done a moment ago. */
  refresh(): Promise<void> {
    if (performance.now() - this.#refreshedAt < FRESH_MS || this.redis.status !== 'ready') return this.#refreshed;
    this.#refreshedAt = performance.now();
    this.#written = new Map();
    const reading = this.redis.hgetall(KEY).then((all) => {
      this.#copy = new Map([...Object.entries(all), ...this.#written]);
    }, this.#noteFault);
    this.#refreshed = atMost(WAIT_MS, reading);
    return this.#refreshed;
  }

  /** Waits for what is still being written, and throws if Redis refused any of it. */
  async close(): Promise<void> {
    await atMost(WAIT_MS, this.redis.ping());
    const fault = this.#fault;
    this.redis.disconnect();
    if (fault) throw fault;
  }

  readonly #noteFault = (error: unknown): void => {
    this.#fault ??= redisError(this.address, error);
  };
}
