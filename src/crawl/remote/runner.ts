import { throwIfAborted, toFailure, toSitesiftError } from '../../core/index.js';
import type { Fetcher } from '../../fetch/index.js';
import type { RawPage } from '../../read/index.js';
import { examine } from '../handlers/examine.js';
import type { Task, TaskResult, TaskRunner } from '../messages.js';
import type { SettledPlan } from '../plan.js';
import { jobOf, LocalRunner } from '../runner.js';
import type { CrawlClient } from './client.js';
import { isLost } from './outage.js';

/** Tasks beyond what the workers take at once, so that hosts which must wait do not keep the others from them. */
const MAX_AHEAD = 2000;

interface Sent {
  task: Task;
  namedUrl?: string;
  resolve(ran: TaskResult): void;
  reject(error: unknown): void;
}

/** Has the workers run tasks that the starter chooses one by one. If Redis loses them, they are sent again. */
export class RemoteRunner<Result> implements TaskRunner<Result> {
  readonly #sent = new Map<string, Sent>();
  readonly #sessions = new Set<string>();
  readonly #hosts = new Set<string>();
  #opening?: Promise<CrawlClient>;
  #client?: CrawlClient;
  #sharing?: Promise<void>;
  #number = 0;
  #isClosed = false;

  constructor(
    private readonly plan: SettledPlan<Result>,
    private readonly fetcher: Fetcher,
  ) {}

  get capacity(): number {
    const { concurrency } = this.plan;
    return (
      concurrency + 2 * (this.#client?.crawl.state?.slots ?? 0) + Math.min(concurrency * this.#hosts.size, MAX_AHEAD)
    );
  }

  async open(): Promise<void> {
    this.#opening ??= this.#start();
    await this.#opening;
  }

  /** `namedUrl` is for a password that the fetcher does not know. */
  async run(task: Task, _backlog: number, namedUrl?: string, isSecond = false): Promise<TaskResult<Result>> {
    await this.open();
    if (this.#hosts.size < MAX_AHEAD) this.#hosts.add(new URL(task.url).host);
    const ran = await new Promise<TaskResult>(
      (resolve, reject) => void this.#send({ task, namedUrl, resolve, reject }),
    );
    const spec = this.plan.handlers[task.handler ?? ''];
    if (ran.kind !== 'answered' || !ran.findings?.result || spec?.module || spec?.spider)
      return ran as TaskResult<Result>;
    try {
      // Only this process has the handler, so the worker has sent the page itself.
      const findings = await examine({ ...jobOf(this.plan, task), response: ran.findings.result as RawPage });
      if (findings.again && !isSecond) return this.run({ ...task, ...findings.again }, 0, namedUrl, true);
      return { ...ran, findings };
    } catch (error) {
      throwIfAborted(this.plan.signal);
      return { kind: 'failed', error: toFailure(task.url, error).error, status: toSitesiftError(error).status };
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await (await this.#opening?.catch(() => undefined))?.close(true);
  }

  async #start(): Promise<CrawlClient> {
    const { CrawlClient } = await import('./client.js');
    const client = await CrawlClient.start(this.plan, this.fetcher, { isSteered: true }).catch((error) =>
      isLost(error) ? undefined : Promise.reject(error),
    );
    if (!client) return this.#start();
    this.#client = client;
    this.#sessions.clear();
    this.#receive(client).catch((error) => {
      const lost = [...this.#sent.values()];
      this.#sent.clear();
      const isMendable = isLost(error) && !this.#isClosed;
      this.#opening = client.close(true).then(() => (isMendable ? this.#start() : Promise.reject(error)));
      this.#opening.catch(() => undefined);
      for (const sent of lost) void this.#send(sent);
    });
    return client;
  }

  async #send(sent: Sent): Promise<void> {
    const opening = this.#opening;
    const client = await opening?.catch(sent.reject);
    if (!client) return;
    if (opening !== this.#opening) return this.#send(sent);
    const { task, namedUrl } = sent;
    const id = String(++this.#number);
    const session = task.session ?? '';
    this.#sent.set(id, sent);
    try {
      const isNew = !this.#sessions.has(session) && this.#sessions.add(session);
      if (isNew) this.#sharing = client.cookies?.share(session, true);
      await this.#sharing;
      const [, ...row] = client.crawl.rowOf({ task, namedUrl });
      await client.change('add', { entries: [[id, ...row]], opens: true });
    } catch (error) {
      client.fail(error);
    }
  }

  async #receive(client: CrawlClient): Promise<never> {
    for (;;) {
      const batch = await client.read();
      for (const { answer } of batch) {
        if (answer) this.#sent.get(answer.id)?.resolve(answer.ran);
        if (answer) this.#sent.delete(answer.id);
      }
      await client.acknowledge(batch);
    }
  }
}

export const runnerFor = <Result>(plan: SettledPlan<Result>, fetcher: Fetcher): TaskRunner<Result> =>
  plan.redis === undefined ? new LocalRunner(plan, fetcher) : new RemoteRunner(plan, fetcher);
