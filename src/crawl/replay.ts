import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { throwIfAborted, toFailure } from '../core/index.js';
import type { Fetcher } from '../fetch/index.js';
import type { CookieRecord } from '../net/index.js';
import { FileCache, type RawPage } from '../read/index.js';
import { fileError, writeAtomically } from '../store/index.js';
import { isLasting } from './checkpoint.js';
import { examine } from './handlers/examine.js';
import { type HandlerSpec, loadHandler } from './handlers/handler.js';
import { answerOf } from './loader.js';
import { statusAmong, type Task, type TaskResult, type TaskRunner } from './messages.js';
import type { SettledPlan } from './plan.js';
import { LocalRunner } from './runner.js';

const FORMAT = 'v1';

/** A page that a handler took, or what became of a request that reached none. */
type Recording = ({ response: RawPage } | { result: TaskResult<never> }) & {
  /** Those that were set meanwhile, so that a page that is not yet recorded is asked for as the signed-in user. */
  cookies: CookieRecord[];
};

const keyOf = ({ url, method = 'GET', body, headers, session, key, tier, render }: Task): string =>
  JSON.stringify([url, method.toUpperCase(), body, headers, session, key, tier, render]);

/** Answers each task from a folder, without a request or a wait, and records there the tasks that it lacks. */
export class ReplayRunner<Result> implements TaskRunner<Result> {
  readonly #files: FileCache;
  readonly #live: LocalRunner<Result>;
  /** For each task under way, its session's cookies before it began. */
  readonly #cookiesBefore = new Map<string, Set<string>>();

  constructor(
    private readonly folder: string,
    private readonly plan: SettledPlan<Result>,
    private readonly fetcher: Fetcher,
  ) {
    this.#files = new FileCache(join(folder, FORMAT), Infinity);
    // A page is recorded before its handler runs, since one that fails is the one that will be wanted again.
    const recording = (spec: HandlerSpec<Result>): HandlerSpec<Result> => ({
      ...spec,
      module: undefined,
      handle: async (page, options) => {
        if (isLasting(page.response.status)) await this.#record(page.request, { response: page.response });
        return (await loadHandler(spec))(page, options);
      },
    });
    const handlers = Object.entries(plan.handlers).map(([name, spec]) => [name, recording(spec)]);
    this.#live = new LocalRunner({ ...plan, handlers: Object.fromEntries(handlers) }, fetcher);
  }

  get capacity(): number {
    return this.#live.capacity;
  }

  async open(): Promise<void> {
    const { folder } = this.#files;
    await mkdir(folder, { recursive: true, mode: 0o700 }).catch((error) => {
      throw fileError('write', this.folder, error);
    });
    // It holds cookies, and pages from behind a sign-in.
    await writeAtomically(join(folder, '.gitignore'), '*\n');
    await this.#live.open();
  }

  async run(task: Task, backlog: number): Promise<TaskResult<Result>> {
    const replayed = await this.#replay(task);
    if (replayed) return replayed;
    this.#cookiesBefore.set(task.id, new Set((await this.#jarOf(task).list()).map((one) => JSON.stringify(one))));
    try {
      const result = await this.#live.run(task, backlog);
      const isUnhandled = result.kind === 'answered' && !result.findings && isLasting(result.answer.status);
      if (isUnhandled || result.kind === 'skipped') await this.#record(task, { result: result as TaskResult<never> });
      return result;
    } finally {
      this.#cookiesBefore.delete(task.id);
    }
  }

  close(): Promise<void> {
    return this.#live.close();
  }

  #jarOf({ session }: Task) {
    return this.fetcher.reader.identity(session).client.cookies;
  }

  async #record(task: Task, what: { response: RawPage } | { result: TaskResult<never> }): Promise<void> {
    const before = this.#cookiesBefore.get(task.id);
    const cookies = (await this.#jarOf(task).list()).filter((one) => !before?.has(JSON.stringify(one)));
    await this.#files.set(keyOf(task), serialize({ ...what, cookies } satisfies Recording));
  }

  async #replay(task: Task): Promise<TaskResult<Result> | undefined> {
    const { handlers, query, signal, ignoreRobots } = this.plan;
    const [data, spec] = [await this.#files.get(keyOf(task)), handlers[task.handler ?? '']];
    if (!data || !spec) return undefined;
    const recording: Recording = deserialize(data);
    const isTaken = (status: number): boolean =>
      status < 300 || statusAmong(status, spec.takes?.statuses) !== undefined;
    await this.#jarOf(task).add(recording.cookies);
    if ('result' in recording) {
      const { result } = recording;
      const isWantedNow = result.kind === 'answered' ? isTaken(result.answer.status) : ignoreRobots;
      return isWantedNow ? undefined : result;
    }
    const outcome = recording.response.attempts.at(-1)?.outcome ?? 'ok';
    const response: RawPage = { ...recording.response, attempts: [{ tier: 'cache', outcome, ms: 0 }] };
    try {
      const findings = isTaken(response.status) ? await examine({ task, spec, query, response }) : undefined;
      return { kind: 'answered', answer: answerOf(response), findings };
    } catch (error) {
      throwIfAborted(signal);
      return { kind: 'failed', error: toFailure(task.url, error).error };
    }
  }
}
