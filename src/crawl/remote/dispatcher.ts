import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { abortedError, fromFailure, SitesiftError, throwIfAborted, VERSION } from '../../core/index.js';
import type { Fetcher } from '../../fetch/index.js';
import { examine } from '../handlers/examine.js';
import type { Load, Loaded, Loader } from '../loader.js';
import { statusAmong } from '../messages.js';
import type { SettledPlan } from '../plan.js';
import { hostOf } from '../rules/urls.js';
import { type Brief, briefOf } from './brief.js';
import { atMost, parseRedisUrl, redisError } from './connection.js';
import { Line } from './line.js';
import { BEAT_MS, type Replies, type ToStarter, type ToWorkers, WORKERS } from './protocol.js';
import { openQueue, register, removeQueue, sweep } from './queues.js';
import { Roster } from './roster.js';
import { Seats } from './seats.js';
import { SecondLook } from './second-look.js';
import { SessionLog } from './sessions.js';
import { Tickets } from './tickets.js';

/** How many beats a crawl waits for a worker to hear it, for one that heard to join, and for any to come back. */
const PATIENCE = { unheard: 5, heard: 30, outage: 300 };
/** A page that must wait longer than this for its host gives its slot to others meanwhile. */
const SHORT_WAIT_MS = 50;
const FAREWELL_MS = 1500;
const MAX_WARNINGS = 1000;

/** Those that workers have served. A command's later crawls, such as a mirror's further fetches, sit out an outage too. */
const SERVED = new WeakSet<Fetcher>();

/** The starter's end of a crawl on workers: it calls for them, hands them pages and answers their questions. */
export class Dispatcher implements Loader {
  readonly #roster = new Roster();
  readonly #seats = new Seats();
  readonly #tickets: Tickets;
  readonly #secondLook: SecondLook;
  readonly #sessions = new Map<string, SessionLog>();
  readonly #warned = new Set<string>();
  readonly #over = new AbortController();
  readonly #waiting = new Set<() => void>();
  /** How many workers heard the last call. */
  #hearers = 0;

  private constructor(
    private readonly line: Line<ToStarter, ToWorkers>,
    private readonly queue: Queue,
    private readonly fetcher: Fetcher,
    private readonly brief: Brief,
    signal: AbortSignal | undefined,
  ) {
    this.#secondLook = new SecondLook(fetcher.options);
    setMaxListeners(0, this.#over.signal);
    this.#tickets = new Tickets(queue, this.#onRedisError);
    signal?.addEventListener('abort', () => this.#end(abortedError(signal)), { signal: this.#over.signal });
  }

  /** Returns once a worker has joined. */
  static async open(fetcher: Fetcher, { handlers, signal, redis }: SettledPlan): Promise<Dispatcher> {
    const address = parseRedisUrl(redis as string);
    const brief = briefOf(fetcher, handlers);
    let dispatcher: Dispatcher | undefined;
    try {
      const waitMs = SERVED.has(fetcher) ? PATIENCE.outage * BEAT_MS : undefined;
      const line = await Line.open<ToStarter, ToWorkers>(address, signal, waitMs);
      dispatcher = new Dispatcher(
        line,
        await openQueue(line, line.id, { skipMetasUpdate: true }),
        fetcher,
        brief,
        signal,
      );
      throwIfAborted(signal);
      await dispatcher.#start();
      SERVED.add(fetcher);
      return dispatcher;
    } catch (error) {
      await dispatcher?.close();
      throwIfAborted(signal);
      throw redisError(address, error);
    }
  }

  get slots(): number {
    return this.#seats.size;
  }

  async load<Result>(load: Load<Result>, picksTier = this.#secondLook.isNeedless(load)): Promise<Loaded<Result>> {
    const { url } = load.job.task;
    const outcome = await this.#seats.run(hostOf(url), () => this.#tickets.send({ ...load, picksTier }));
    if (outcome.kind === 'recalled') {
      await sleep(Math.min(outcome.waitMs, 2 ** 30), undefined, { signal: this.#over.signal }).catch(() => undefined);
      return this.load(load, picksTier);
    }
    if (outcome.kind === 'failed') throw fromFailure(outcome, { url, status: outcome.status });
    if (outcome.kind === 'handled') return outcome as Loaded<Result>;
    const { page, isPage } = outcome;
    const isTaken = isPage || statusAmong(page.status, load.job.task.takes?.statuses) !== undefined;
    const result = isTaken ? await examine({ ...load.job, response: page }) : undefined;
    if (picksTier) this.#secondLook.note(load, page);
    return !picksTier && this.#secondLook.mayHelp(load, page, result) ? this.load(load, true) : { page, result };
  }

  /** Lets the workers go, and then removes the crawl's keys, which they might otherwise make again. */
  async close(): Promise<void> {
    const { line } = this;
    this.#end(new SitesiftError('ABORTED', 'The crawl has ended.'));
    if (line.isUp) {
      const left = line.tell(WORKERS, { kind: 'end' }).then(() => this.#until(() => this.#roster.isEmpty));
      await atMost(FAREWELL_MS, left);
      await atMost(2 * FAREWELL_MS, removeQueue(line, line.id));
    }
    await atMost(FAREWELL_MS, this.queue.close());
    line.close();
  }

  async #start(): Promise<void> {
    const { line } = this;
    const over = this.#over.signal;
    this.#watch().catch(() => undefined);
    await Promise.race([
      (async () => {
        await line.listen((message, from) => this.#hear(message, from));
        await sweep(line);
        await this.#call();
        const { refusals } = this.#roster;
        await this.#until(() => this.slots > 0 || (refusals.size > 0 && refusals.size >= this.#hearers));
      })(),
      this.#until(() => over.aborted),
    ]);
    over.throwIfAborted();
    if (this.slots === 0) throw this.#outage();
    for (const reason of this.#roster.refusals.values()) this.#warnOfRefusal(reason);
  }

  async #call(): Promise<void> {
    await register(this.line, this.queue);
    if (!this.#over.signal.aborted) this.#hearers = await this.line.tell(WORKERS, { kind: 'call', version: VERSION });
  }

  /** Keeps calling for workers, makes up for what was lost, and gives up when nothing can go on. */
  async #watch(): Promise<void> {
    for (let idle = 0; ; ) {
      await sleep(BEAT_MS, undefined, { signal: this.#over.signal });
      const hasBegun = SERVED.has(this.fetcher);
      idle = this.line.isUp && !this.#roster.isEmpty ? 0 : idle + 1;
      const isJoining = this.#hearers > this.#roster.refusals.size;
      if (idle >= PATIENCE[hasBegun ? 'outage' : isJoining ? 'heard' : 'unheard']) return this.#end(this.#outage());
      if (idle === 1 && hasBegun)
        this.fetcher.options.onWarning?.(
          `${this.#outage().message} The crawl waits up to ${PATIENCE.outage / 60} minutes.`,
        );
      if (!this.line.isUp) continue;
      this.#roster.noteCall();
      this.#noteRoster();
      Promise.all([this.#call(), this.#tickets.collectOverdue()]).catch(this.#onRedisError);
    }
  }

  #outage(): SitesiftError {
    const { name } = this.line.address;
    if (!this.line.isUp) return new SitesiftError('REDIS_UNREACHABLE', `The connection to Redis at ${name} is lost.`);
    const [reason] = this.#roster.refusals.values();
    const message = reason
      ? `No worker at ${name} takes this crawl. One says that ${reason}.`
      : `No worker is at ${name}. Start one with: sitesift worker --redis URL.`;
    return new SitesiftError('NO_WORKER', message);
  }

  #hear(message: ToStarter, worker: string): unknown {
    switch (message.kind) {
      case 'begin':
        return this.#grant(message.ticket, message.versions);
      case 'done':
        return this.#tickets.collect(message.ticket).catch(this.#onRedisError);
      case 'follows':
        return this.#follows(message.ticket, message.url);
      case 'cookies':
        return this.#session(message.session).add(message.cookies);
      case 'brief':
        return this.brief;
      case 'warning':
        return this.#warn(message.message);
      case 'present':
        this.#roster.notePresent(worker, message.slots);
        return this.#noteRoster();
      case 'left':
        this.#roster.noteLeft(worker);
        return this.#noteRoster();
      case 'refused':
        this.#roster.refusals.set(worker, message.reason);
        if (this.slots > 0) this.#warnOfRefusal(message.reason);
        return this.#noteRoster();
    }
  }

  /** A job may have waited, or be run a second time, so the host's pace is checked again as its request is to go. */
  async #grant(ticket: string, versions: Record<string, number>): Promise<Replies['begin']> {
    const load = this.#tickets.loadOf(ticket);
    if (!load) return null;
    const { spec: _, ...job } = load.job;
    const name = job.task.session ?? '';
    const news = await this.#session(name).since(Object.hasOwn(versions, name) ? (versions[name] ?? 0) : 0);
    for (;;) {
      const waitMs = load.turn?.begin?.() ?? 0;
      if (waitMs === 0) return { job, namedUrl: load.namedUrl, picksTier: load.picksTier, news };
      if (waitMs > SHORT_WAIT_MS) {
        this.#tickets.recall(ticket, waitMs);
        return null;
      }
      await sleep(waitMs);
    }
  }

  async #follows(ticket: string, url: string): Promise<Replies['follows']> {
    try {
      return (await this.#tickets.loadOf(ticket)?.follows(new URL(url))) ?? false;
    } catch (error) {
      this.#tickets.failOne(ticket, error);
      return false;
    }
  }

  #session(name: string): SessionLog {
    const log = this.#sessions.get(name) ?? new SessionLog(this.fetcher.reader.identity(name || undefined));
    this.#sessions.set(name, log);
    return log;
  }

  #noteRoster(): void {
    // Without workers, the seats stay as they were, for those that come next.
    if (!this.#over.signal.aborted) this.#seats.resize(this.#roster.slots || this.slots);
    for (const check of this.#waiting) check();
  }

  #until(holds: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      const check = (): void => void (holds() && this.#waiting.delete(check) && resolve());
      this.#waiting.add(check);
      check();
    });
  }

  #warnOfRefusal(reason: string): void {
    this.#warn(`A worker stays out of this crawl, since ${reason}.`);
  }

  #warn(message: string): void {
    if (this.#warned.has(message)) return;
    if (this.#warned.size < MAX_WARNINGS) this.#warned.add(message);
    this.fetcher.options.onWarning?.(message);
  }

  readonly #onRedisError = (error: unknown): void => this.#end(redisError(this.line.address, error));

  #end(reason: Error): void {
    this.#over.abort(reason);
    this.#tickets.fail(reason);
    this.#noteRoster();
  }
}
