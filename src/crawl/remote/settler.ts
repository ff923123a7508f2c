import { messageOf } from '../../core/index.js';
import type { Fetcher } from '../../fetch/index.js';
import { Leads } from '../leads.js';
import { type Landing, landingOf, listedPages } from '../lists.js';
import type { Task, TaskResult } from '../messages.js';
import { readsLists, type SettledPlan } from '../plan.js';
import { Gate } from '../rules/gate.js';
import { Traps } from '../rules/traps.js';
import { digest, hostOf } from '../rules/urls.js';
import { coveredBy, fateOf, verdictOn } from '../verdict.js';
import type { Posting } from './messages.js';
import type { StoredCrawl } from './stored-crawl.js';

const MAX_WARNINGS = 1000;
/** Redis does nothing else while it adds these. */
const BATCH = 1000;

/** Does on a worker what the crawl loop does with a task's result, by the same rules, and stores that in one step. */
export class Settler {
  readonly #gate: Gate;
  readonly #leads: Leads;
  readonly #warned = new Set<string>();
  /** How many of the crawl's landings are in the gate. */
  #folders = 0;

  constructor(
    private readonly crawl: StoredCrawl,
    private readonly plan: SettledPlan,
    folders: string[],
    private readonly fetcher: Fetcher,
  ) {
    const { redis } = crawl.connection;
    this.#gate = new Gate(plan);
    for (const folder of folders) this.#gate.widen(folder);
    const has = async (id: string): Promise<boolean> => (await redis.hget(crawl.keyOf('seen'), id)) === '';
    const traps = new Traps((key) => redis.hincrby(crawl.keyOf('traps'), digest(key), 1));
    this.#leads = new Leads(this.#gate, { has }, undefined, traps);
  }

  async settle(id: string, task: Task, ran: TaskResult, folders: number): Promise<void> {
    const { crawl, plan } = this;
    const host = hostOf(task.url);
    if (crawl.state?.isSteered)
      return void (await crawl.change('settle', { id, host, fate: 'page' }, this.#packAnswer(id, task, ran)));

    await this.#catchUp(folders);
    if (ran.kind === 'answered') delete ran.answer.headers['set-cookie'];
    const landing = landingOf(task, ran, this.#gate, plan);
    if (landing) this.#gate.widen(landing.folder);
    const claims: string[] = [];
    // Whether it is a duplicate is known only to the script, which makes these claims.
    const claim = async (key: string, owner: string): Promise<string> => {
      claims.push(key);
      return owner;
    };
    const event = await verdictOn(task, ran, this.#gate, { claim });
    const [decided, scope] = [new Set<string>(), this.#gate.widenings];
    const found = await this.#leads.ofPage(event, ran.kind === 'answered' ? ran.findings : undefined, decided);
    const page = {
      ...{ id, host, claims, fate: fateOf(event), cover: coveredBy(event)?.id },
      owner: `${id} ${crawl.seal(event.url)}`,
      landing: landing && crawl.landingOf(landing, readsLists(plan)),
      found: found.map((entry) => crawl.rowOf(entry)),
    };
    const reply = await crawl.change('settle', page, crawl.pack({ event, claims, landing } satisfies Posting));
    if (reply?.isSettled && scope === this.#gate.widenings) this.#gate.remember(decided);
  }

  async readLists(id: string, landing: Landing, folders: number): Promise<void> {
    const { crawl } = this;
    await this.#catchUp(folders);
    for await (const all of listedPages(landing, this.fetcher, this.plan))
      for (let at = 0; at < all.length; at += BATCH) {
        const listings = all.slice(at, at + BATCH);
        const found = await this.#leads.ofListings(listings, landing.namedOrigin, new Set());
        // Only what a list says of a site's navigation is of use later, and a sitemap says nothing.
        const posting: Posting = { listings: listings.filter(({ source }) => source !== 'sitemap') };
        await crawl.change('add', { entries: found.map((entry) => crawl.rowOf(entry)) }, crawl.pack(posting));
      }
    await crawl.change('settle', { id }, crawl.pack({ listed: landing.folder } satisfies Posting));
  }

  async warn(warning: string): Promise<void> {
    if (this.#warned.has(warning)) return;
    if (this.#warned.size < MAX_WARNINGS) this.#warned.add(warning);
    await this.crawl.change('add', {}, this.crawl.pack({ warning } satisfies Posting));
  }

  #packAnswer(id: string, { url }: Task, ran: TaskResult): Buffer {
    try {
      return this.crawl.pack({ answer: { id, ran } } satisfies Posting);
    } catch (error) {
      const message = `What the handler made of ${url} cannot leave the worker, as it is not plain data: ${messageOf(error)}`;
      return this.crawl.pack({ answer: { id, ran: { kind: 'failed', error: { code: 'HANDLER_FAILED', message } } } });
    }
  }

  async #catchUp(folders: number): Promise<void> {
    const { crawl } = this;
    const known = this.#folders;
    if (Math.max(folders, crawl.state?.folders ?? 0) <= known) return;
    const sealed = await crawl.connection.redis.lrange(crawl.keyOf('folders'), known, -1);
    for (const text of sealed) this.#gate.widen(crawl.unseal(text));
    this.#folders = Math.max(this.#folders, known + sealed.length);
  }
}
