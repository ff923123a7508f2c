import type { Link } from '../core/index.js';
import type { Listing } from '../discover/index.js';
import type { Focus } from './focus.js';
import type { Entry, Frontier } from './frontier/frontier.js';
import { type CrawlEvent, type Findings, SKIP } from './messages.js';
import type { Gate, Origin } from './rules/gate.js';
import { Traps } from './rules/traps.js';
import { idOf, pagesBehind } from './rules/urls.js';

/** Works out the entries that a page or a list adds to the frontier. */
export class Leads {
  constructor(
    private readonly gate: Gate,
    private readonly frontier: Pick<Frontier, 'has'>,
    /** Ranks the links, in best-first order. */
    private readonly focus: Focus | undefined,
    private readonly traps = new Traps(),
  ) {}

  async ofPage(event: CrawlEvent, findings: Findings = {}, decided?: Set<string>): Promise<Entry[]> {
    const { task, url } = event;
    const origin = { depth: task.depth + 1, namedOrigin: task.namedOrigin, session: task.session, from: url };
    if (event.kind === 'redirect') {
      const { handler, data, tier, render, priority, depth } = task;
      return [this.gate.request({ url: event.to, handler, data, tier, render, priority }, { ...origin, depth })];
    }
    if (event.kind === 'skipped' && !findings.skip) return [];
    const requested = (findings.requests ?? []).map((request) => this.gate.request(request, origin));
    const isTrap = await this.traps.note(url, findings.skeleton);
    return [...requested, ...(await this.#ofLinks(findings.links ?? [], origin, findings, isTrap, decided))];
  }

  ofListings(listings: Listing[], namedOrigin: string, decided?: Set<string>): Promise<Entry[]> {
    const links = listings.map(({ url, title }) => ({ url, text: title ?? '' }));
    return this.#ofLinks(links, { depth: 1, namedOrigin, from: listings[0]?.source ?? 'list' }, {}, undefined, decided);
  }

  async #ofLinks(
    links: Link[],
    origin: Origin,
    { relevance }: Findings = {},
    isTrap?: (url: string) => boolean,
    decided?: Set<string>,
  ): Promise<Entry[]> {
    const entries: Entry[] = [];
    for (const link of links) {
      const entry = this.gate.link(link, origin, isTrap, decided);
      if (!entry) continue;
      if (this.focus) entry.task.priority = this.focus.rank(link, relevance);
      for (const page of entry.skip ? [] : pagesBehind(entry.task.url))
        if (await this.frontier.has(idOf({ ...entry.task, url: page }))) entry.skip = SKIP.twin;
      entries.push(entry);
    }
    return entries;
  }
}
