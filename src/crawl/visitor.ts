import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, throwIfAborted, toFailure, toSitesiftError } from '../core/index.js';
import { isTransientStatus, retryAfterMs } from '../net/index.js';
import type { PageRequest, RawPage } from '../read/index.js';
import type { Access } from './access.js';
import { type Examined, examine } from './handlers/examine.js';
import { CrawledPage } from './handlers/page.js';
import { Threads } from './handlers/threads.js';
import { SKIP, type Task, type Visit, type Visitor } from './messages.js';
import { readsLists, type SettledPlan } from './plan.js';
import { matchesAny } from './rules/patterns.js';
import { normaliseUrl } from './rules/urls.js';

const FIRST_RETRY_MS = 400;

interface Loaded<Result> {
  page: RawPage;
  result?: Examined<Result>;
}

const backOffMs = (retry: number): number => FIRST_RETRY_MS * 2 ** Math.min(retry, 6) * (0.75 + Math.random() / 2);

/** Fetches pages from this machine, politely, and runs their handlers. */
export class LocalVisitor<Result> implements Visitor<Result> {
  readonly capacity: number;
  readonly #threads: Threads;

  constructor(
    private readonly plan: SettledPlan<Result>,
    private readonly access: Access,
  ) {
    this.capacity = plan.concurrency;
    this.#threads = new Threads(plan.concurrency, access.reader.client.options.timeoutMs);
  }

  async visit(task: Task, backlog: number): Promise<Visit<Result>> {
    try {
      if (!(await this.access.allows(task.url, task.namedOrigin))) return { kind: 'skipped', reason: SKIP.robots };
      let { page, result } = await this.#loadWithRetries(task, backlog);
      // Validators belong to one URL, and say nothing about where it now redirects.
      const changes = page.status === 304 && page.redirects.length > 0 ? { headers: {} } : result?.again;
      if (changes) ({ page, result } = await this.#loadWithRetries({ ...task, ...changes }, backlog));
      const { url, status, headers, redirects, attempts } = page;
      return { kind: 'answered', answer: { url, status, headers, redirects, attempts }, findings: result };
    } catch (error) {
      throwIfAborted(this.plan.signal);
      return { kind: 'failed', error: toFailure(task.url, error).error, status: toSitesiftError(error).status };
    }
  }

  close(): Promise<void> {
    return this.#threads.close();
  }

  /** Retries are made here and not by the client, so that each waits for its turn and overload slows the whole host. */
  async #loadWithRetries(task: Task, backlog: number): Promise<Loaded<Result>> {
    const { retries, maxRetryAfterMs } = this.access.reader.client.options;
    const isRepeatable = /^(GET|HEAD)$/i.test(task.method ?? 'GET');
    for (let retry = 0; ; retry++) {
      const turn = await this.access.turn(task.url, task.namedOrigin, this.plan.signal);
      let pauseMs: number | undefined;
      try {
        const loaded = await this.#load(task, backlog);
        const { status, headers } = loaded.page;
        const isOverloaded = status === 429 || status === 503;
        const askedMs = isOverloaded ? retryAfterMs(headers['retry-after']) : undefined;
        const isTooLong = (askedMs ?? 0) > maxRetryAfterMs;
        if (isOverloaded) pauseMs = isTooLong || askedMs === undefined ? backOffMs(retry) : askedMs;
        if (retry >= retries || isTooLong || !isTransientStatus(status) || !(isRepeatable || status === 429))
          return loaded;
      } catch (error) {
        if (retry >= retries || !isRepeatable || codeOf(error) !== 'CONNECTION_LOST') throw error;
      } finally {
        await turn.done(pauseMs);
      }
      if (pauseMs === undefined) await sleep(backOffMs(retry), undefined, { signal: this.plan.signal });
    }
  }

  async #load(task: Task, backlog: number): Promise<Loaded<Result>> {
    const { plan, access } = this;
    const { url, method, headers, body, tier, session, render } = task;
    const request: PageRequest = {
      ...{ url, method: method?.toUpperCase(), headers, body, tier, session, render },
      namedUrl: access.namedUrl(task.namedOrigin),
      follows: (next) => this.#follows(task, next),
      retries: 0,
      signal: plan.signal,
    };
    const spec = plan.handlers[task.handler ?? ''];
    if (!spec) throw new Error(`the crawl has no handler named "${task.handler}"`);
    const job = { task, spec, query: plan.query, keepsHtml: task.from === undefined && readsLists(plan) };
    if (!spec.runsOnce)
      return access.reader.load(request, (response) => this.#threads.examine({ ...job, response }, backlog));

    const { page, result } = await access.reader.load(request, async (response) => {
      const opened = await CrawledPage.open(task, response);
      return { opened, quality: opened.tree && (await opened.document()).quality };
    });
    return { page, result: result && (await examine({ ...job, response: page }, result.opened)) };
  }

  /** A redirect that is not followed here goes back to the loop, which knows the whole scope. */
  async #follows({ folder, namedOrigin }: Task, next: URL): Promise<boolean> {
    const url = normaliseUrl(next.href) as string;
    if (folder && (!`${url}/`.startsWith(folder) || matchesAny(url, this.plan.exclude ?? []))) return false;
    return this.access.allows(next.href, namedOrigin);
  }
}
