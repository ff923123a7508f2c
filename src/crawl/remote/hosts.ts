// What all crawls at one Redis know of a host.
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RobotsFile, SharedRobots } from '../../fetch/index.js';
import type { Pacer, Turn } from '../../net/index.js';
import { digest } from '../rules/urls.js';
import { unlessAborted } from './connection.js';
import type { StoredCrawl } from './stored-crawl.js';

const POLL_MS = 25;
const ROBOTS_MS = 24 * 60 * 60 * 1000;

/** Keeps to the rules of `LocalPacer`. A turn is a lease, so a worker that dies does not keep it. Gives the wait. */
const PACE_SCRIPT = `
local operation, turn, crawl = ARGV[1], ARGV[2], ARGV[3]
local most, lease, ms = tonumber(ARGV[4]), tonumber(ARGV[5]), tonumber(ARGV[6])
local RECOVERY, NARROW_MS = 10, 10000
local time, saved = redis.call('TIME'), redis.call('GET', KEYS[1])
local now = time[1] * 1000 + math.floor(time[2] / 1000)
local pace = saved and cjson.decode(saved) or { turns = {}, pausedUntil = 0, lastStart = 0, gap = 0 }
local busy = 0
for name, expiry in pairs(pace.turns) do
  if expiry <= now then pace.turns[name] = nil elseif name ~= turn then busy = busy + 1 end
end
local width = math.min(pace.width or most, most)
if operation == 'take' then
  -- A crawl draws its gap anew each time that it asks, so the first draw is the one that holds.
  local spaced = ms > 0 and pace.lastStart + (pace.crawl == crawl and pace.gap or ms) or 0
  local wait = math.max(spaced, pace.pausedUntil) - now
  if wait > 0 then return math.ceil(wait) end
  if busy + 1 > width then return -1 end
  if ms > 0 then pace.lastStart, pace.gap, pace.crawl = now, ms, crawl end
end
pace.turns[turn] = operation ~= 'done' and now + lease or nil
if operation == 'done' and ms then
  pace.width, pace.pausedUntil = math.max(1, width / 2), math.max(pace.pausedUntil, now + ms)
elseif operation == 'done' and pace.width then
  width = width + 1 / (width * RECOVERY)
  pace.width = width < most and width or nil
end
local expiry = math.max(pace.lastStart + pace.gap, pace.width and math.max(now, pace.pausedUntil) + NARROW_MS or 0)
for _, one in pairs(pace.turns) do expiry = math.max(expiry, one) end
if expiry > now then redis.call('SET', KEYS[1], cjson.encode(pace), 'PX', math.ceil(expiry - now))
else redis.call('DEL', KEYS[1]) end
return 0
`;

/** Each host's pace, shared by every crawl and worker. */
export class RedisPacer implements Pacer {
  readonly #reserved = new Map<Turn, string>();

  constructor(
    private readonly crawl: StoredCrawl,
    private readonly perHost: number,
    private readonly leaseMs: number,
  ) {}

  async turn(host: string, gapMs: number, signal?: AbortSignal): Promise<Turn> {
    for (const [turn, its] of this.#reserved) if (its === host && this.#reserved.delete(turn)) return turn;
    for (;;) {
      const turn = await unlessAborted(signal, this.#take(host, gapMs));
      if (typeof turn !== 'number') return turn;
      await sleep(turn < 0 ? POLL_MS : Math.min(turn, 2 ** 30), undefined, { signal });
    }
  }

  /** Runs `work` with the host's next turn set aside for it. Or else gives how long to wait, or -1 if the host is busy. */
  async ifFree<T extends object>(host: string, gapMs: number, work: () => Promise<T>): Promise<T | number> {
    const turn = await this.#take(host, gapMs);
    if (typeof turn === 'number') return turn;
    this.#reserved.set(turn, host);
    return work().finally(() => this.#reserved.delete(turn) && turn.done());
  }

  async #take(host: string, gapMs: number): Promise<Turn | number> {
    const name = randomBytes(6).toString('base64url');
    const run = (operation: string, ms: number | '' = ''): Promise<number> => {
      const args = [operation, name, this.crawl.id, this.perHost, this.leaseMs, ms];
      return this.crawl.connection.run('pace', PACE_SCRIPT, `sitesift:pace:${host}`, args);
    };
    const waitMs = await run('take', gapMs);
    if (waitMs !== 0) return waitMs;
    const renewing = setInterval(() => run('renew').catch(() => undefined), this.leaseMs / 3).unref();
    return {
      done: (pauseMs) => {
        clearInterval(renewing);
        // A turn that is not given back runs out.
        run('done', pauseMs).catch(() => undefined);
      },
    };
  }
}

/**
 * Lets one process fetch each robots.txt for all. It is kept for a day, or until the crawl that fetched it is removed.
 * A site may answer otherwise to credentials, so a crawl that `isPersonal` has copies of its own.
 */
export function sharedRobots(crawl: StoredCrawl, isPersonal: boolean, waitMs: number): SharedRobots {
  const { redis } = crawl.connection;
  return async (origin, fetch) => {
    const key = `sitesift:robots:${isPersonal ? crawl.nameFor(origin) : digest(origin)}`;
    // An empty value says that another process is fetching it.
    while (!(await redis.set(key, '', 'PX', waitMs, 'NX'))) {
      const text = await redis.get(key);
      if (text) return (isPersonal ? crawl.unseal(text) : JSON.parse(text)) as RobotsFile;
      await sleep(POLL_MS);
    }
    try {
      const file = await fetch();
      const text = isPersonal ? crawl.seal(file) : JSON.stringify(file);
      await Promise.all([redis.sadd(crawl.keyOf('robots'), key), redis.set(key, text, 'PX', ROBOTS_MS)]);
      return file;
    } catch (error) {
      redis.del(key).catch(() => undefined);
      throw error;
    }
  };
}
