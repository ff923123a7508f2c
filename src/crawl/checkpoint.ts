import { deserialize, serialize } from 'node:v8';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { plural, VERSION } from '../core/index.js';
import { Database } from '../store/index.js';
import { KeptState } from './kept-state.js';
import type { Task, TaskResult } from './messages.js';
import { digest } from './rules/urls.js';

const MIGRATIONS = ['CREATE TABLE answers (key TEXT PRIMARY KEY, at INTEGER NOT NULL, data BLOB NOT NULL)'];
/** Prices and stock go stale, and a run that was cut off last week is not today's. */
const MAX_AGE_MS = 24 * 60 * 60 * 1000;
/** These make no difference to what a run fetches, and some are live objects. */
const IGNORED = new Set(['signal', 'pacer', 'adaptive', 'concurrency', 'delay', 'timeout', 'retries']);

interface Options {
  /** Keep what was fetched if the run is cut off, for the same one to go on from. */
  resumes?: boolean;
  signal?: AbortSignal;
  onWarning?: (message: string) => void;
}

/** A fault that may pass is not kept, so the next run tries again. */
export const isLasting = (status: number): boolean => status < 500 && status !== 429 && status !== 408;

/**
 * What a run has fetched so far. After a kill, the same run takes those answers from here, without a request or a wait.
 * It so gives its whole result again, and needs no state of its own.
 */
export class Checkpoint {
  #opening?: Promise<{ kept: KeptState; database: Database }>;
  #isClosed = false;

  private constructor(
    private readonly name: string,
    private readonly options: Options,
  ) {}

  /** Runs `work`, with a checkpoint if the options ask for one. `options` also say which run is the same. */
  static async around<T>(name: string, options: Options, work: (checkpoint?: Checkpoint) => Promise<T>): Promise<T> {
    if (!options.resumes) return work();
    const checkpoint = new Checkpoint(name, options);
    try {
      return await work(checkpoint);
    } finally {
      await checkpoint.#close();
    }
  }

  /** Gives the answer that was kept under a key, or else fetches one. `toKept` gives what to keep of it, if anything. */
  async through<T, Kept = T>(
    key: unknown,
    fetch: () => Promise<T>,
    toKept: (answer: T) => Kept | undefined,
    fromKept = (kept: Kept) => kept as unknown as T,
  ): Promise<T> {
    if (this.#isClosed) return fetch();
    this.#opening ??= this.#open();
    const { database } = await this.#opening;
    const id = digest(JSON.stringify(key));
    const row = database.get<{ data: Buffer }>('SELECT data FROM answers WHERE key = ?', id);
    if (row) return fromKept(deserialize(inflateRawSync(row.data)));
    const answer = await fetch();
    const kept = toKept(answer);
    if (kept && !this.#isClosed)
      database.run(
        'INSERT OR REPLACE INTO answers VALUES (?, ?, ?)',
        id,
        Date.now(),
        deflateRawSync(serialize(kept), { level: 1 }),
      );
    return answer;
  }

  /** The same for a crawl's task. `pack` and `unpack` are for a handler whose result is more than data. */
  task<Result, Packed = Result>(
    { url, method, body, tier, data }: Task,
    run: () => Promise<TaskResult<Result>>,
    { pack, unpack }: { pack?(result: Result): Packed; unpack?(packed: Packed): Result } = {},
  ): Promise<TaskResult<Result>> {
    const mapped = <From, To>(ran: TaskResult<From>, change?: (result: From) => To): TaskResult<To> =>
      (change && ran.kind === 'answered' && ran.findings?.result
        ? { ...ran, findings: { ...ran.findings, result: change(ran.findings.result) } }
        : ran) as TaskResult<To>;
    const toKept = (ran: TaskResult<Result>) =>
      ran.kind === 'answered' && isLasting(ran.answer.status) ? mapped(ran, pack) : undefined;
    return this.through([url, method, body, tier, data], run, toKept, (kept) => mapped(kept, unpack));
  }

  async #open() {
    const { name, options } = this;
    const identity = JSON.stringify([VERSION, Object.entries(options).filter(([key]) => !IGNORED.has(key))]);
    const kept = await KeptState.hold(`${name}-${digest(identity)}`);
    const database = (await Database.open(kept.pathOf('answers.db'), MIGRATIONS)).expectManyWrites();
    database.run('DELETE FROM answers WHERE at < ?', Date.now() - MAX_AGE_MS);
    const count = database.get<{ count: number }>('SELECT count(*) AS count FROM answers')?.count ?? 0;
    if (count > 0)
      options.onWarning?.(
        `This run was cut off after ${plural(count, 'page')}, which ${count === 1 ? 'is' : 'are'} not fetched again. To start over, delete ${kept.folder}.`,
      );
    return { kept, database };
  }

  async #close(): Promise<void> {
    this.#isClosed = true;
    const opened = await this.#opening?.catch(() => undefined);
    const { signal } = this.options;
    opened?.database.close();
    // A reader that has had enough, such as `head`, wants the start again the next time.
    opened?.kept.release(signal?.aborted === true && signal.reason !== 'EPIPE');
  }
}
