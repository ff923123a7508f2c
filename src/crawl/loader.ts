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
  /** In place of the reader's own number. */
  retries?: number;
}

interface Loaded<Result> {
  page: RawPage;
  /** Only a 2xx answer has one, or one whose status the handler takes. */
  result?: Examined<Result>;
}

export const answerOf = ({ url, status, headers, redirects, attempts }: Answer): Answer => ({
  url,
  status,
  headers,
  redirects,
  attempts,
});

/** Fetches a page and runs its handler. */
export class LocalLoader {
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
    retries,
    backlog,
    session = job.task.session,
  }: Load<Result>): Promise<Loaded<Result>> {
    const { url, method, headers, body, tier, render, takes } = job.task;
    const request: PageRequest = {
      ...{ url, method: method?.toUpperCase(), headers, body, tier, session, render, namedUrl, follows },
      takesLogin: takes?.login,
      gapMs,
      retries,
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
