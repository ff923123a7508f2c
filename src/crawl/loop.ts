import { setMaxListeners } from 'node:events';
import { codeOf, isInterrupted, plural, throwIfAborted } from '../core/index.js';
import { Fetcher } from '../fetch/index.js';
import { Focus } from './focus.js';
import { type Entry, type Frontier, skippedAmong } from './frontier/frontier.js';
import { SqliteFrontier } from './frontier/sqlite.js';
import { InFlight } from './in-flight.js';
import { KeptState } from './kept-state.js';
import { Leads } from './leads.js';
import { LANDING, type Landing, LISTED, landingOf, listedPages } from './lists.js';
import type { CrawlEvent, KnownRequest, Task, TaskResult, TaskRunner } from './messages.js';
import { type CrawlPlan, leavesToWorkers, orderingOf, readsLists, type SettledPlan, settlePlan } from './plan.js';
import { runnerFor } from './remote/runner.js';
import { ReplayRunner } from './replay.js';
import { type CrawlReport, toReport } from './report.js';
import { Gate } from './rules/gate.js';
import { namedOriginFor, scopeOf } from './rules/scope.js';
import { hostOf } from './rules/urls.js';
import { coveredBy, fateOf, verdictOn } from './verdict.js';

const BATCH = 1000;

/**
 * The one crawl loop. Iterate it once. A URL counts as done when the next event is asked for, so whatever was done with
 * its event survives a kill, and a slow consumer slows the crawl.
 */
export class Crawl<Result = unknown> implements AsyncIterable<CrawlEvent<Result>> {
  /** Complete once the iteration has ended, in whatever way. */
  report: CrawlReport = toReport({}, []);
  /** URLs fetched, and those plus the ones still to fetch. */
  readonly progress = { done: 0, total: 0 };
  /** The scope and patterns, as they stand. */
  readonly gate: Gate;
  readonly fetcher: Fetcher;
  readonly #plan: SettledPlan<Result>;
  readonly #stop = new AbortController();
  readonly #named = new Set<string>();
  readonly #landed = new Set<string>();
  /** Landings whose lists are still to be read. */
  readonly #unlisted: Landing[] = [];
  #frontier!: Frontier;
  #leads!: Leads;
  #focus?: Focus;
  #pages = 0;

  constructor(plan: CrawlPlan<Result>) {
    const signal = AbortSignal.any([this.#stop.signal, ...(plan.signal ? [plan.signal] : [])]);
    setMaxListeners(0, signal);
    this.#plan = settlePlan({ ...plan, signal });
    this.gate = new Gate(this.#plan);
    this.fetcher = plan.fetcher ?? new Fetcher(this.#plan, plan.start);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<CrawlEvent<Result>> {
    const plan = this.#plan;
    if (plan.stateKey === undefined) return yield* this.#crawl(plan.stateFile);
    const kept = await KeptState.hold(plan.stateKey);
    let hasFailed = false;
    try {
      yield* this.#crawl(kept.pathOf('frontier.db'), kept.folder);
    } catch (error) {
      hasFailed = codeOf(error) !== 'ABORTED';
      throw error;
    } finally {
      // A reader that has had enough, such as `head`, wants the start again the next time.
      const isCutOff = hasFailed || isInterrupted(plan.signal);
      kept.release(isCutOff && this.progress.done > 0);
    }
  }

  /** In place of iterating it: leaves it to the workers, with some `notes` for whoever collects it. Gives its id. */
  async detach(maxBytes: number, notes: object): Promise<string> {
    const frontier = await SqliteFrontier.open();
    this.#frontier = frontier;
    try {
      for await (const _ of this.#seed());
      const { handOver } = await import('./remote/follow.js');
      const client = await handOver({ ...this.#parts, frontier }, { isDetached: true, maxBytes }, notes);
      await client.beat().finally(() => client.close(false));
      return client.crawl.id;
    } finally {
      await Promise.allSettled([this.fetcher.close(), frontier.close()]);
    }
  }

  get #parts() {
    const own = <Found extends Landing | Task>(found: Found): Found => this.#withOwnOrigin(found);
    return { plan: this.#plan, fetcher: this.fetcher, gate: this.gate, own };
  }

  async *#crawl(stateFile: string | undefined, keptIn?: string): AsyncGenerator<CrawlEvent<Result>> {
    const plan = this.#plan;
    const frontier = plan.frontier ?? (await SqliteFrontier.open(stateFile));
    const runner =
      plan.runner ?? (plan.replay ? new ReplayRunner(plan.replay, plan, this.fetcher) : runnerFor(plan, this.fetcher));
    const isFollowed = leavesToWorkers(plan);
    this.#frontier = frontier;
    try {
      await this.#restore();
      if (!isFollowed) await runner.open();
      if (keptIn && this.progress.done > 0)
        plan.onWarning?.(
          `This crawl was cut off after ${plural(this.#pages, 'page')}, and only the rest follow. To start over, delete ${keptIn}.`,
        );
      yield* this.#seed();
      yield* isFollowed ? this.#follow(frontier as SqliteFrontier) : this.#run(runner);
    } finally {
      this.#stop.abort();
      try {
        const report = toReport(await frontier.counts(), this.gate.scope.folders);
        const stoppedBy =
          this.#pages >= (plan.limit ?? Infinity) ? 'limit' : this.#focus?.isSatisfied ? 'query' : undefined;
        this.report = { ...report, stoppedBy, confidence: this.#focus?.confidence };
      } finally {
        await Promise.allSettled([runner.close(), plan.fetcher ?? this.fetcher.close(), frontier.close()]);
      }
    }
  }

  async *#run(runner: TaskRunner<Result>): AsyncGenerator<CrawlEvent<Result>> {
    const plan = this.#plan;
    const inFlight = new InFlight<[Task, TaskResult<Result>]>();
    const run = (task: Task, backlog: number) =>
      plan.around?.(task, () => runner.run(task, backlog)) ?? runner.run(task, backlog);

    for (;;) {
      throwIfAborted(plan.signal);
      const wanted = this.#focus?.isSatisfied ? 0 : (plan.limit ?? Infinity) - this.#pages;
      const room = Math.min(runner.capacity, wanted) - inFlight.size;
      const tasks = room > 0 ? await this.#frontier.take(room, plan.concurrency) : [];
      const backlog = Math.min(await this.#frontier.backlog(), wanted);
      for (const task of tasks)
        inFlight.add(
          run(this.#withOwnOrigin(task), backlog).then((ran) => [task, ran]),
          this.#laneOf(task),
        );
      this.progress.total = this.progress.done + Math.min(inFlight.size + backlog, Math.max(wanted, inFlight.size));

      const isIdle = inFlight.size === 0;
      // Lists are read once the links run out, but best-first order needs them early, to rank them.
      const landing = wanted > 0 && (isIdle || plan.order === 'best') ? this.#unlisted.shift() : undefined;
      if (landing) yield* this.#readLists(landing);
      else if (!isIdle) yield* this.#gather(...(await inFlight.next()));
      else {
        if (wanted > 0 && plan.more) yield* this.#queue(plan.more());
        if (wanted <= 0 || (await this.#frontier.backlog()) === 0) return;
      }
    }
  }

  #laneOf({ url }: Task): string | undefined {
    const ordered = orderingOf(this.#plan);
    return ordered === 'host' ? hostOf(url) : ordered;
  }

  /** A state file may have come with a cloned folder, so it has no say in who gets the user's credentials. */
  #withOwnOrigin<Found extends { url: string; namedOrigin: string }>(found: Found): Found {
    if (this.#plan.stateFile === undefined || this.#named.size === 0 || this.#named.has(found.namedOrigin))
      return found;
    return { ...found, namedOrigin: namedOriginFor(found.url, this.#named) };
  }

  async *#readLists(landing: Landing): AsyncGenerator<CrawlEvent<Result>> {
    const { folder, namedOrigin } = this.#withOwnOrigin(landing);
    for await (const listings of listedPages({ ...landing, namedOrigin }, this.fetcher, this.#plan)) {
      this.#plan.onListings?.(listings);
      yield* skippedAmong(await this.#frontier.add(await this.#leads.ofListings(listings, namedOrigin)));
    }
    await this.#frontier.note(LISTED + folder, '');
  }

  async *#gather(task: Task, ran: TaskResult<Result>): AsyncGenerator<CrawlEvent<Result>> {
    throwIfAborted(this.#plan.signal);
    const frontier = this.#frontier;
    const findings = ran.kind === 'answered' ? ran.findings : undefined;
    await this.#land(landingOf(task, ran, this.gate, this.#plan));
    const event = await verdictOn(task, ran, this.gate, frontier);
    const found = await this.#leads.ofPage(event, findings);
    this.progress.done++;
    yield event;

    const added = await this.#settle(event, found);
    if (event.kind === 'page' && findings?.relevance && this.#focus) {
      this.#focus.note(findings.relevance);
      await frontier.note('focus', JSON.stringify(this.#focus));
    }
    yield* skippedAmong(added);
  }

  async #settle(event: CrawlEvent<Result>, found: Entry[]): Promise<Entry[]> {
    const covered = coveredBy(event);
    if (covered) await this.#frontier.cover(covered);
    const added = await this.#frontier.settle(event.task, fateOf(event), found);
    if (event.kind === 'page' || event.kind === 'unchanged') this.#pages++;
    return added;
  }

  /** The workers take the crawl from the frontier as it stands, which then keeps a copy of what they do. */
  async *#follow(frontier: SqliteFrontier): AsyncGenerator<CrawlEvent<Result>> {
    const plan = this.#plan;
    const { followWorkers } = await import('./remote/follow.js');
    for await (const news of followWorkers({ ...this.#parts, frontier })) {
      throwIfAborted(plan.signal);
      const event = news.event as CrawlEvent<Result> | undefined;
      await this.#land(news.landing);
      if (news.listings) plan.onListings?.(news.listings);
      if (event) {
        this.progress.done++;
        this.progress.total = Math.max(this.progress.done, news.total);
        yield event;
        for (const key of news.claims ?? []) await frontier.claim(key, news.owner as string);
      }
      yield* skippedAmong(await (event ? this.#settle(event, news.entries) : frontier.add(news.entries)));
      if (news.listed) await frontier.note(LISTED + news.listed, '');
    }
  }

  async #land(landing: Landing | undefined): Promise<void> {
    if (!landing || this.#landed.has(landing.folder)) return;
    this.#noteLanding(landing, false);
    await this.#frontier.note(LANDING + landing.folder, JSON.stringify(landing));
  }

  #noteLanding(landing: Landing, isListed: boolean): void {
    this.#landed.add(landing.folder);
    if (!isListed && !landing.isSlip && readsLists(this.#plan)) this.#unlisted.push(landing);
    this.gate.widen(landing.folder);
  }

  async #restore(): Promise<void> {
    const { query, order } = this.#plan;
    const notes = await this.#frontier.notes();
    for (const [name, text] of notes)
      if (name.startsWith(LANDING)) this.#noteLanding(JSON.parse(text), notes.has(name.replace(LANDING, LISTED)));
    this.#focus = query ? new Focus(query, notes.get('focus')) : undefined;
    this.#leads = new Leads(this.gate, this.#frontier, order === 'best' ? this.#focus : undefined);
    const { pages, unchanged, duplicates, redirects, dead, failed } = toReport(await this.#frontier.counts(), []);
    this.#pages = pages + unchanged;
    this.progress.done = this.#pages + duplicates + redirects + dead + failed;
  }

  async *#seed(): AsyncGenerator<CrawlEvent<Result>> {
    const { start, known = [], scope } = this.#plan;
    const batch = start.map((request) => this.gate.start(request));
    // One start page may link to another's folder before that one has landed.
    if (!scope && batch.length > 1) for (const { task } of batch) this.gate.widen(scopeOf(task.url, [`${task.url}/`]));
    for (const { task } of batch) this.#named.add(task.namedOrigin);
    await this.#frontier.add(batch);
    yield* this.#queue(known);
  }

  async *#queue(known: Iterable<KnownRequest>): AsyncGenerator<CrawlEvent<Result>> {
    let batch: Entry[] = [];
    for (const { depth = 1, namedOrigin, ...request } of known) {
      const origin = { depth, from: 'known', namedOrigin: namedOrigin ?? namedOriginFor(request.url, this.#named) };
      if (batch.push(this.gate.request(request, origin)) < BATCH) continue;
      yield* skippedAmong(await this.#frontier.add(batch));
      batch = [];
    }
    yield* skippedAmong(await this.#frontier.add(batch));
  }
}
