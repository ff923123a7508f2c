import type { Listing } from '../../discover/index.js';
import { type CrawlEvent, SKIP } from '../messages.js';
import type { Gate } from '../rules/gate.js';
import { normaliseUrl } from '../rules/urls.js';
import type { Check } from './found-url.js';
import type { Fate, Ledger } from './ledger.js';
import type { PageFacts } from './map.worker.js';

const MAX_REMEMBERED = 50_000;

export type MapEvent = CrawlEvent<PageFacts>;

function fateOf(event: MapEvent): Fate {
  if (event.kind === 'page' || event.kind === 'duplicate') return event.result?.isHtml ? 'html' : 'file';
  if (event.kind === 'skipped') return event.reason === SKIP.robots ? 'unread' : 'cut';
  return event.kind === 'dead' ? 'dead' : event.kind === 'redirect' ? 'moved' : 'unread';
}

function checkOf(event: MapEvent): Check {
  const { canonical, noindex } = ('result' in event && event.result) || {};
  const check: Check = { status: event.status, canonical, noindex };
  // Many servers refuse HEAD, which says nothing about the file.
  if (refusesHead(event)) return { skipped: 'the server refuses HEAD' };
  if (event.kind === 'failed') check.error = event.error;
  if (event.kind === 'skipped') check.skipped = event.reason;
  return check;
}

export const refusesHead = ({ task, status }: CrawlEvent): boolean =>
  task.method === 'HEAD' && (status === 405 || status === 501);

/** Writes what lists and the crawl find into the ledger, under the crawl's own spelling and scope. */
export class Recorder {
  /** Entries of lists that the scope or the patterns rule out. */
  leftOut = 0;
  /** Most of a page's links are its site's navigation, already recorded. */
  readonly #linked = new Map<string, string | undefined>();

  constructor(
    private readonly ledger: Ledger,
    private readonly gate: Gate,
    private readonly keepsLinks: boolean,
  ) {}

  addListings(listings: Listing[]): void {
    const admitted = listings.flatMap((listing) => {
      const url = this.#admit(listing.url);
      return url ? { ...listing, url } : [];
    });
    this.leftOut += listings.length - admitted.length;
    this.ledger.name(admitted);
  }

  addEvent(event: MapEvent): void {
    const { task, redirects = [] } = event;
    const facts = 'result' in event ? event.result : undefined;
    const [fate, check] = [fateOf(event), checkOf(event)];
    // A linked file stays unvisited, for a check to ask about.
    if (check.skipped === SKIP.asset && event.status === undefined) return;
    const isLinked = task.from?.includes('//') === true;
    if (isLinked && fate !== 'cut') this.ledger.name([{ url: task.url, source: 'links' }]);
    if (event.kind === 'redirect') {
      const chain = [...redirects, { url: event.url, status: event.status }];
      this.ledger.settle(task.url, fate, { ...check, redirects: chain, finalUrl: event.to });
      return;
    }

    const landed = redirects.length > 0 ? (normaliseUrl(event.url) as string) : task.url;
    // A page that sets a cookie may redirect to itself.
    if (landed !== task.url) {
      this.ledger.settle(task.url, fate === 'dead' ? fate : 'moved', { ...check, redirects, finalUrl: event.url });
      if (task.from !== undefined && fate !== 'dead' && this.#admit(landed))
        this.ledger.name([{ url: landed, source: isLinked ? 'links' : 'redirect' }]);
    }
    this.ledger.settle(landed, fate, check, facts?.title);
    if (facts?.links.length) this.#addLinks(landed, facts.links);
  }

  #addLinks(page: string, links: string[]): void {
    if (this.#linked.size > MAX_REMEMBERED) this.#linked.clear();
    const found: Listing[] = [];
    for (const link of links.filter((link) => !this.#linked.has(link))) {
      const url = this.#admit(link);
      // A page's link to itself does not save it from being an orphan.
      if (url === page) continue;
      this.#linked.set(link, url);
      if (url) found.push({ url, source: 'links' });
    }
    this.ledger.name(found);
    if (this.keepsLinks)
      this.ledger.keepLinks(page, [...new Set(links.flatMap((link) => this.#linked.get(link) ?? []))]);
  }

  #admit(reference: string): string | undefined {
    const url = normaliseUrl(reference);
    const folder = url && this.gate.scope.folderFor(url);
    if (!url || !folder || this.gate.objection(url)) return undefined;
    return url[4] === folder[4] ? url : folder.slice(0, folder.indexOf(':')) + url.slice(url.indexOf(':'));
  }
}
