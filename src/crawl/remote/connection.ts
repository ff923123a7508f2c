import type { Redis, RedisOptions } from 'ioredis';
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

/** Fails within seconds. Once it has connected, it reconnects for ever, and commands wait for that. */
export async function connect(address: RedisAddress, signal?: AbortSignal, waitMs = CONNECT_MS): Promise<Redis> {
  const { Redis } = await import('ioredis');
  const redis = new Redis({
    ...address.options,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MS,
    keepAlive: 5000,
  });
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
      redis.once('ready', resolve).on('error', (error) => {
        if (error.name === 'ReplyError') reject(redisError(address, error));
        fault = codeOf(error) === 'ECONNREFUSED' ? 'the connection was refused' : (codeOf(error) ?? 'it is not Redis');
      });
    });
    return redis;
  } catch (error) {
    redis.disconnect();
    throw error;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}

/** For tidying up, which must neither fail nor hang when Redis is gone. */
export async function atMost(ms: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([work.catch(() => undefined), new Promise((resolve) => (timer = setTimeout(resolve, ms)))]);
  clearTimeout(timer);
}
