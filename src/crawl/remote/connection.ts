import type { Cluster, Redis, RedisOptions } from 'ioredis';
import { codeOf, messageOf, option, percentDecode, SitesiftError, tryParseUrl, usageError } from '../../core/index.js';

const DEFAULT_PORT = 6379;
const CONNECT_MS = 3000;
const SILENCE_MS = 4000;
const RECONNECT_MS = 250;

export interface RedisAddress {
  /** Without credentials, for messages. */
  name: string;
  options: Pick<RedisOptions, 'host' | 'port' | 'username' | 'password' | 'tls'> & { db: number };
}

/** An error never quotes the URL, since a slip may have put the password anywhere in it. */
export function parseRedisUrl(text: string): RedisAddress {
  const url = typeof text === 'string' ? tryParseUrl(text.includes('://') ? text : `redis://${text}`) : undefined;
  if (!url?.hostname || !/^rediss?:$/.test(url.protocol) || !/^\/?\d*$/.test(url.pathname + url.search + url.hash))
    throw usageError(
      `${option('redis')} must look like redis://host:6379 or rediss://user:password@host:6380/2. Percent-encode / ? and # in a password.`,
    );
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const port = Number(url.port || DEFAULT_PORT);
  const db = Number(url.pathname.slice(1));
  const [username, password] = [url.username, url.password].map((part) => percentDecode(part) || undefined);
  // Hosted services pick their certificate by name, which may not be an address.
  const tls = url.protocol === 'rediss:' ? { servername: /^[\d.]+$|:/.test(host) ? undefined : host } : undefined;
  return {
    name: `${url.protocol}//${url.hostname}:${port}${db ? `/${db}` : ''}`,
    options: { host, port, db, username, password, tls },
  };
}

export function redisError({ name }: RedisAddress, error: unknown): SitesiftError {
  if (error instanceof SitesiftError) return error;
  const reason = messageOf(error).replace(/ script: .*|\.$/s, '');
  const advice = /^(NOAUTH|WRONGPASS)/.test(reason) ? ' Give its password as in redis://:password@host.' : '';
  // ioredis hangs the command on its errors, and that of a failed sign-in holds the password. So there is no cause.
  return new SitesiftError('REDIS_FAILED', `Redis at ${name} refused a command: ${reason}.${advice}`);
}

async function untilReady(redis: Redis | Cluster, address: RedisAddress, waitMs: number, signal?: AbortSignal) {
  let fault: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  let abort = (): void => undefined;
  try {
    await new Promise((resolve, reject) => {
      const unreachable = (): SitesiftError =>
        new SitesiftError(
          'REDIS_UNREACHABLE',
          `Cannot reach Redis at ${address.name}: ${fault ?? 'it did not answer'}. Check that it runs.`,
        );
      // Silence may be this machine's own, when it is busy, so it gets longer than a refusal.
      const giveUp = (): void => reject(unreachable());
      timer = setTimeout(() => {
        timer = setTimeout(giveUp, fault ? 0 : SILENCE_MS);
      }, waitMs);
      abort = () => reject(signal?.reason);
      signal?.addEventListener('abort', abort);
      redis.once('ready', resolve);
      redis.on('error', (error: Error) => {
        if (error.name === 'ReplyError') reject(redisError(address, error));
        fault = codeOf(error) === 'ECONNREFUSED' ? 'the connection was refused' : (codeOf(error) ?? 'it is not Redis');
      });
    });
  } catch (error) {
    redis.disconnect();
    throw error;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}

/** A connection to a Redis or a Redis Cluster. Once it has connected, it reconnects for ever, and commands wait for that. */
export class Connection {
  private constructor(
    readonly address: RedisAddress,
    readonly redis: Redis | Cluster,
  ) {}

  /** Fails within seconds. */
  static async open(address: RedisAddress, signal?: AbortSignal, waitMs = CONNECT_MS): Promise<Connection> {
    const { Cluster, Redis } = await import('ioredis');
    const { host, port, db, ...rest } = address.options;
    const redisOptions = { ...rest, maxRetriesPerRequest: null, keepAlive: 5000 };
    const redis = new Redis({ ...redisOptions, host, port, db, retryStrategy: () => RECONNECT_MS });
    await untilReady(redis, address, waitMs, signal);
    if (!/cluster_enabled:1/.test(await redis.info('cluster').catch(() => ''))) return new Connection(address, redis);
    redis.disconnect();
    const cluster = new Cluster([{ host, port }], { redisOptions, clusterRetryStrategy: () => RECONNECT_MS });
    await untilReady(cluster, address, waitMs, signal);
    return new Connection(address, cluster);
  }

  get isUp(): boolean {
    return this.redis.status === 'ready';
  }

  /** Channels are common to all of a server's databases. */
  get #channel(): string {
    return `sitesift:${this.address.options.db}:crawls`;
  }

  /** Runs a Lua script on one key. */
  run<Reply>(name: string, lua: string, key: string, args: (string | number | Buffer)[]): Promise<Reply> {
    const commands = this.redis as unknown as Record<string, (...args: unknown[]) => Promise<Reply>>;
    if (!commands[name]) this.redis.defineCommand(name, { lua, numberOfKeys: 1 });
    return commands[name]?.(key, ...args) as Promise<Reply>;
  }

  /** By Redis's clock, which all machines agree on. */
  async now(): Promise<number> {
    const [seconds, micro] = await this.redis.time();
    return Number(seconds) * 1000 + Math.floor(Number(micro) / 1000);
  }

  /** Has the workers look at the list of crawls now, and not at their next beat. Gives how many heard it. */
  wakeWorkers(): Promise<number> {
    return this.redis.publish(this.#channel, '');
  }

  /** The connection then serves for nothing else. */
  async onWake(wake: () => void): Promise<void> {
    this.redis.on('message', wake);
    await this.redis.subscribe(this.#channel).catch((error) => Promise.reject(redisError(this.address, error)));
  }

  close(): void {
    this.redis.disconnect();
  }
}

/** Stops waiting for a command, which would otherwise wait for ever for a Redis that is down. */
export function unlessAborted<T>(signal: AbortSignal | undefined, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}

/** For tidying up, which must neither fail nor hang when Redis is gone. */
export async function atMost(ms: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([work.catch(() => undefined), new Promise((resolve) => (timer = setTimeout(resolve, ms)))]);
  clearTimeout(timer);
}
