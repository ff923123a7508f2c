import type { Turn } from '../net/index.js';
import type { PageRequest, RawPage, Reader } from '../read/index.js';
import { type Examined, examine, type Job } from './handlers/examine.js';
import { CrawledPage } from './handlers/page.js';
import type { Threads } from './handlers/threads.js';
import { type Answer, statusAmong } from './messages.js';

/** A task that robots.txt allows. */
export interface Load<Result = unknown> {
  job: Omit<Job<Result>, 'response'>;
  /** The reader's name for the task's session, where that differs. */
  session?: string;
  /** The URL that the user named, with its password if it has one. */
  namedUrl: string;
  follows(next: URL): Promise<boolean>;
  /** How many tasks wait. */
  backlog: number;
  gapMs?: number;
  /** Its turn at the host, when a worker is to use that. */
  turn?: Turn;
}

export interface Loaded<Result, Page extends Answer = Answer> {
  page: Page;
  /** Only a 2xx answer has one, or one whose status the handler takes. */
  result?: Examined<Result>;
}

/** Fetches a page and runs its handler, here or on a worker. */
export interface Loader {
  load<Result>(load: Load<Result>): Promise<Loaded<Result>>;
  close(): Promise<void>;
}

export const answerOf = ({ url, status, headers, redirects, attempts }: Answer): Answer => ({
  url,
  status,
  headers,
  redirects,
  attempts,
});

export class LocalLoader implements Loader {
  constructor(
    private readonly reader: Reader,
    private readonly threads: Threads,
    private readonly signal: AbortSignal | undefined,
  ) {}

  async load<Result>({
    job,
    namedUrl,
    follows,
    gapMs,
    backlog,
    session = job.task.session,
  }: Load<Result>): Promise<Loaded<Result, RawPage>> {
    const { url, method, headers, body, tier, render, takes } = job.task;
    const request: PageRequest = {
      ...{ url, method: method?.toUpperCase(), headers, body, tier, session, render, namedUrl, follows },
      takesLogin: takes?.login,
      gapMs,
      signal: this.signal,
    };
    const { timeoutMs } = this.reader.client.options;
    if (!job.spec.runsOnce)
      return this.reader.load(request, (response) => this.threads.examine({ ...job, response }, backlog, timeoutMs));

    const { page, result } = await this.reader.load(request, async (response) => {
      const opened = new CrawledPage(job.task, response);
      return { opened, quality: opened.tree && (await opened.document()).quality };
    });
    const isTaken = result !== undefined || statusAmong(page.status, takes?.statuses) !== undefined;
    return { page, result: isTaken ? await examine({ ...job, response: page }, result?.opened) : undefined };
  }

  close(): Promise<void> {
    return this.threads.close();
  }
}
