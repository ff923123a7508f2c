import { option, plural } from '../../core/index.js';
import {
  type Checkpoint,
  Crawl,
  type CrawlEvent,
  type CrawlPlan,
  type CrawlRequest,
  normaliseUrl,
  runnerFor,
  SKIP,
  settlePlan,
  type Task,
  type TaskResult,
  type TaskRunner,
} from '../../crawl/index.js';
import { isSitemapUrl } from '../../discover/index.js';
import { Fetcher } from '../../fetch/index.js';
import { isStoreUrl, STORE_HOST } from '../vocabulary.js';
import type { Findings } from './findings.js';
import { isEntrance } from './links.js';
import { type Harvest, type HarvestOptions, type Lead, VIA } from './messages.js';
import { Patterns } from './patterns.js';
import { handle, requestFor } from './places.worker.js';
import { PLATFORMS } from './platforms.js';
import { readSitemaps } from './sitemaps.js';

export interface FindOptions extends Omit<CrawlPlan<Harvest>, 'start' | 'handlers'>, HarvestOptions {
  onEvent?: (event: CrawlEvent<Harvest>, progress: { done: number; total: number }) => void;
  checkpoint?: Checkpoint;
  /** Whether the URLs were filled in from a list. An empty answer is then no fault, and no link is followed. */
  isTemplate?: boolean;
  /** Sends a store-finder platform's requests elsewhere, such as to a stand-in. */
  platformUrl?: (url: string) => string;
}

const NO_STORES_THERE = 'like pages that held no store';
const SEEN = 'read before';
/** How many pages are rendered to learn whether a browser shows more. */
const BROWSER_TRIALS = 3;

const leadOf = ({ data }: CrawlRequest): Lead => data as Lead;
const harvestOf = (visit: TaskResult<Harvest>): Harvest | undefined =>
  visit.kind === 'answered' ? visit.findings?.result : undefined;

/** Finds a site's stores, the cheapest way first. Each way is a run of the crawl loop, and all share one connection to the site. */
class Finder {
  readonly #plan;
  readonly #fetcher: Fetcher;
  readonly #runner: TaskRunner<Harvest>;
  readonly #patterns = new Patterns();
  readonly #seen = new Set<string>();
  /** Where searches began: the pages that the user named, and the hosts for stores that those link to. */
  readonly #roots = new Set<string>();
  /** Pages that held neither a store nor a way to one. */
  readonly #empty = new Map<string, Lead>();
  #pagesLeft: number;

  constructor(
    readonly named: CrawlRequest[],
    readonly findings: Findings,
    readonly options: FindOptions,
  ) {
    const { country, schema, include, exclude } = options;
    const handlers = { places: { handle, module: 'places', options: { country, schema, include, exclude } } };
    this.#plan = settlePlan<Harvest>({ ...options, start: named, handlers, sitemaps: false });
    this.#fetcher = new Fetcher(this.#plan, named);
    this.#runner = runnerFor(this.#plan, this.#fetcher);
    this.#pagesLeft = options.limit ?? Infinity;
  }

  async run(): Promise<void> {
    try {
      const rootOf = (url: string): string | undefined =>
        !this.options.isTemplate && (this.named.length === 1 || isEntrance(url)) ? url : undefined;
      for (const { url } of this.named) if (isSitemapUrl(url)) this.#roots.add(url);
      const pages = this.named.filter(({ url }) => !isSitemapUrl(url));
      await this.#crawl(pages.map((page) => requestFor(page.url, { via: VIA.given, root: rootOf(page.url) }, page)));
      for (const root of this.#roots) await this.#searchSitemaps(root);
      if (this.options.tier !== 'http') await this.#render();
      this.#account();
    } finally {
      await Promise.allSettled([this.#runner.close(), this.#fetcher.close()]);
    }
  }

  async #searchSitemaps(root: string): Promise<void> {
    if (this.#pagesLeft <= 0) return;
    const warn = ({ error }: { error: { message: string } }): unknown => this.findings.warnings.add(error.message);
    const { likely, possible } = await readSitemaps(root, this.#fetcher, { ...this.options, warn });
    await this.#crawl(likely);
    const isLikeStores = ({ url }: CrawlRequest): boolean => this.#patterns.holdsStores(url);
    const hasStores = this.findings.ownPages > 1 && !isSitemapUrl(root);
    await this.#crawl(hasStores ? possible.filter(isLikeStores) : possible);
    // Stores may lie among other pages of the same shape, where a few tries miss them.
    if (this.findings.isEmpty && this.#patterns.tryHarder()) await this.#crawl(possible);
  }

  /** Opens in a browser the finder that gave no store, and the store pages that gave none. */
  async #render(): Promise<void> {
    const rendered = ([url, lead]: [string, Lead]): CrawlRequest =>
      requestFor(url, { ...lead, via: VIA.browser, isGuess: true }, { tier: 'browser', render: { captureJson: true } });
    const empty = [...this.#empty]
      .filter(([, lead]) => !lead.isGuess)
      .sort(([a], [b]) => a.length - b.length || (a < b ? -1 : 1));
    if (this.findings.ownPages <= 1) {
      const finders = empty.filter(([url, { isFinder }]) => isFinder || isEntrance(url));
      const named = finders.filter(([url, { via }]) => isStoreUrl(url) || via !== VIA.given);
      if (named.length > 0 || this.findings.isEmpty)
        await this.#crawl((named.length > 0 ? named : finders).slice(0, BROWSER_TRIALS).map(rendered));
    }
    const pages = empty.filter(([url, lead]) => lead.isShell && this.#isStorePage(url, lead));
    await this.#crawl(pages.slice(0, BROWSER_TRIALS).map(rendered));
    if (pages.slice(0, BROWSER_TRIALS).some(([url]) => !this.#empty.has(url)))
      await this.#crawl(pages.slice(BROWSER_TRIALS).map(rendered));
  }

  #isStorePage(url: string, { via, isGuess, isFinder }: Lead): boolean {
    if (via === VIA.given) return !isEntrance(url) && !this.options.isTemplate;
    if (this.#patterns.holdsProducts(url) || isFinder || isEntrance(url)) return false;
    return isGuess ? this.#patterns.holdsMostlyStores(url) : this.#patterns.holdsStores(url) || isStoreUrl(url);
  }

  #account(): void {
    const { unread, warnings } = this.findings;
    const mixed: string[] = [];
    for (const [url, lead] of this.#empty) {
      if (this.#isStorePage(url, lead)) unread.set(url, { kind: 'empty', reason: 'no store could be read from it' });
      else if (lead.isGuess && this.#patterns.holdsStores(url)) mixed.push(url);
    }
    if (mixed.length > 0)
      warnings.add(
        `The stores' pages lie among others. ${plural(mixed.length, 'page')}, such as ${mixed.sort()[0]}, held no store.`,
      );
    for (const { pattern, tried, skipped } of this.#patterns.abandoned)
      warnings.add(
        `${plural(skipped, 'page')} like ${pattern} went unread, since the first ${tried} held no store. If they are store pages, try ${option('tier', 'browser')} or ${option('schema')}.`,
      );
  }

  async #visit(task: Task, backlog: number): Promise<TaskResult<Harvest>> {
    const lead = leadOf(task);
    const key = `${task.tier === 'browser'} ${task.url}`;
    if (this.#seen.has(key) && lead.via !== VIA.given) return { kind: 'skipped', reason: SEEN };
    const url = (lead.platform && this.options.platformUrl?.(task.url)) || task.url;
    const visitAt = (target: string): Promise<TaskResult<Harvest>> => {
      const sent = { render: { captureJson: true }, ...task, url: target };
      const run = () => this.#runner.run(sent, backlog);
      return this.options.checkpoint?.task(sent, run) ?? run();
    };
    const visit = async (): Promise<TaskResult<Harvest>> => {
      this.#seen.add(key);
      const visited = await visitAt(url);
      const isRefused = visited.kind === 'answered' && visited.answer.status === 400;
      const other = isRefused && PLATFORMS[lead.platform ?? '']?.instead?.(new URL(url));
      return other ? visitAt(other) : visited;
    };
    if (lead.via === VIA.given || task.tier) return visit();
    return (await this.#patterns.sample(url, lead, visit, harvestOf)) ?? { kind: 'skipped', reason: NO_STORES_THERE };
  }

  async #crawl(requests: CrawlRequest[]): Promise<void> {
    const fresh = requests.filter(({ url, tier }) => tier || !this.#seen.has(`false ${normaliseUrl(url)}`));
    if (fresh.length === 0) return;
    if (this.#pagesLeft <= 0) return this.#noteLimit();
    // Only what the user named starts a crawl, since a start URL gets their credentials and may be a private address.
    const isNamed = fresh.every((request) => leadOf(request).via === VIA.given);
    const runner = this.#runner;
    const run = new Crawl<Harvest>({
      ...this.#plan,
      ...(isNamed ? { start: fresh } : { start: [requestFor(this.named[0]?.url ?? '', { via: SEEN })], known: fresh }),
      limit: this.#pagesLeft === Infinity ? undefined : this.#pagesLeft,
      runner: {
        get capacity() {
          return runner.capacity;
        },
        open: () => runner.open(),
        run: async (task, backlog) =>
          leadOf(task).via === SEEN ? { kind: 'skipped', reason: SEEN } : this.#visit(task, backlog),
        close: async () => undefined,
      },
    });
    for await (const event of run) this.#note(event, run.progress);
    this.#pagesLeft -= run.report.pages;
    if (run.report.waiting > 0) this.#noteLimit();
  }

  #noteLimit(): void {
    this.findings.warnings.add(LIMITED);
    this.findings.isCutShort = true;
  }

  #note(event: CrawlEvent<Harvest>, progress: { done: number; total: number }): void {
    const { url, task } = event;
    const lead = leadOf(task);
    if (event.kind === 'skipped' && (event.reason === SEEN || event.reason === NO_STORES_THERE)) return;
    const matters = !lead.isGuess || this.#patterns.holdsStores(url);
    if (event.kind === 'failed' && lead.via === VIA.browser)
      return void this.findings.warnings.add(`Pages could not be tried in a browser. ${event.error.message}`);
    if (matters || event.kind === 'page') this.options.onEvent?.(event, progress);
    if (event.kind === 'page' && event.result) this.#noteHarvest(url, task, event.result);
    else if (!matters) return;
    else if (event.kind === 'failed')
      this.findings.unread.set(url, { kind: 'failed', reason: event.error.message.replace(`${url} `, 'it ') });
    else if (event.kind === 'dead')
      this.findings.unread.set(url, { kind: 'gone', reason: `it answered ${event.status}` });
    else if (event.kind === 'skipped' && event.reason === SKIP.robots)
      this.findings.unread.set(url, {
        kind: 'failed',
        reason: `robots.txt forbids it; for a site of your own, pass ${option('ignoreRobots')}`,
      });
  }

  #noteHarvest(url: string, task: Task, harvest: Harvest): void {
    const lead = leadOf(task);
    const { own, listed, isDirectory, isProduct, isData, isShell } = harvest;
    this.#seen.add(`false ${url}`);
    this.findings.add(url, lead.via, harvest);
    if ((own && !(harvest.isDoubtful && isEntrance(url))) || listed.length > 0) this.#empty.delete(url);
    else if (!isData && !isProduct && (!isDirectory || lead.isFinder || isEntrance(url)) && lead.via !== VIA.browser)
      this.#empty.set(url, { ...lead, isShell });
    else if (isData && lead.platform && !harvest.continues)
      this.findings.warnings.add(`The site uses ${lead.platform}, but an answer of it held no store.`);
    if (!lead.root || isData) return;
    const { hostname, origin } = new URL(url);
    if (lead.via === VIA.given && (!own || isEntrance(url))) this.#roots.add(url);
    else if (
      STORE_HOST.test(hostname) &&
      ![...this.#roots].some((root) => root.startsWith(origin)) &&
      lead.via !== VIA.given
    )
      this.#roots.add(`${origin}/`);
  }
}

const LIMITED = `The search stopped at ${option('limit')}, so stores may be missing.`;

/** Reads the stores that the URLs hold or lead to. */
export const findStores = (named: CrawlRequest[], findings: Findings, options: FindOptions): Promise<void> =>
  new Finder(named, findings, options).run();
