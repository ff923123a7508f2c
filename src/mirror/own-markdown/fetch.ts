import { addTo } from '../../core/index.js';
import { type Handler, type KnownRequest, normaliseUrl, pagesBehind } from '../../crawl/index.js';
import { type LlmsFullPage, parseLlmsFull } from '../../discover/index.js';
import { ACCEPT_MARKDOWN } from '../../net/index.js';
import type { FurtherFetches } from '../further-fetches.js';
import type { PageRecord, PageStore } from '../page-store.js';
import { provenDraft } from './prove.js';

/** Gives the URL at which a site might keep a page's Markdown. */
type Way = (page: PageRecord) => string | undefined;
type Text = { url: string; text: string };

const MAX_PARTS = 200;

const besidePage =
  (file: (path: string) => string): Way =>
  ({ url }) =>
    url.includes('?') ? undefined : file(url);

const TWINS: Way[] = [
  besidePage((path) => `${path.replace(/\.html?$/, '').replace(/\/$/, '/index')}.md`),
  besidePage((path) => `${path.replace(/\/$/, '/index.html')}.md`),
  besidePage((path) => `${path.replace(/(?<!\/\/[^/]*)\/$/, '').replace(/\/$/, '/index')}.md`),
  besidePage((path) => `${path.replace(/\.html?$|\/(index\.html)?$/, '')}/index.md`),
];

/** Single-page apps answer any path with their HTML. */
const readText: Handler<Text> = ({ kind, url, text }) =>
  (kind === 'markdown' || kind === 'text') && !/^\s*<(!doctype|html)/i.test(text) ? { result: { url, text } } : {};

const requestFor = (url: string, page?: PageRecord): KnownRequest => ({
  url,
  key: page?.url,
  tier: 'http',
  headers: { accept: url === page?.url ? ACCEPT_MARKDOWN : 'text/markdown,text/plain;q=0.9,*/*;q=0.1' },
});

/** Replaces converted pages by the site's own Markdown, wherever that proves to be complete. */
export class OwnMarkdown {
  constructor(
    private readonly store: PageStore,
    private readonly further: FurtherFetches,
    private readonly scope: string[],
  ) {}

  async adopt(): Promise<void> {
    const sites = new Map<string, PageRecord[]>();
    for (const page of this.store.pages()) {
      if (page.isKept || (page.isMarkdown && !page.twinUrl) || page.url.includes('#')) continue;
      const { origin } = new URL(page.url);
      addTo(sites, origin, page);
    }
    for (const [origin, pages] of sites) {
      const way = await this.#findWay(pages);
      if (way)
        await this.#fetch(
          pages.filter((page) => !page.twinUrl),
          way,
        );
      else await this.#adoptBundle(origin, pages);
    }
  }

  /** Tries each way on two pages. A front page is often made by hand, and has no Markdown. */
  async #findWay(pages: PageRecord[]): Promise<Way | undefined> {
    const negotiates = pages.some(({ url, markdownUrl, variesByAccept }) => markdownUrl === url || variesByAccept);
    const listings = this.store.listings();
    const declared: Way = ({ url, markdownUrl = listings.get(url)?.markdownUrl }) =>
      markdownUrl?.startsWith(`${new URL(url).origin}/`) ? markdownUrl : undefined;
    const ways: Way[] = [...(negotiates ? [({ url }: PageRecord) => url] : []), declared, ...TWINS];
    const middle = pages.slice(pages.length >> 1);
    const samples = [...new Set([middle.find(declared) ?? middle[0], pages.at(-1)])].flatMap((page) => page ?? []);
    const tried = new Set<string | undefined>([undefined]);
    for (const way of ways) {
      const untried = samples.filter((page) => !tried.has(way(page)));
      for (const page of untried) tried.add(way(page));
      await this.#fetch(
        untried.filter((page) => !page.twinUrl),
        way,
      );
      if (untried.some((page) => page.twinUrl === way(page))) return (page) => declared(page) ?? way(page);
    }
    return undefined;
  }

  async #fetch(pages: PageRecord[], way: Way): Promise<void> {
    const byUrl = new Map(pages.map((page) => [page.url, page]));
    const requests = pages.flatMap((page) => (way(page) ? requestFor(way(page) as string, page) : []));
    for await (const event of this.further.run(requests, { handle: readText })) {
      const page = byUrl.get(event.task.key ?? '');
      if (page && 'result' in event && event.result) this.#offer(page, event.result, event.task.url);
    }
  }

  #offer(page: PageRecord, { url, text }: Text, twinUrl: string): void {
    const draft = provenDraft(text, url, page.url, this.store.markdown(page.url));
    if (draft) this.store.replaceDraft(Object.assign(page, { twinUrl, isMarkdown: true }), draft);
  }

  async #adoptBundle(origin: string, pages: PageRecord[]): Promise<void> {
    const byUrl = new Map(pages.map((page) => [page.url, page]));
    const byTitle = new Map(pages.map((page) => [page.title, page]));
    const pageOf = ({ url, title }: LlmsFullPage): PageRecord | undefined => {
      if (!url) return title ? byTitle.get(title) : undefined;
      const named = normaliseUrl(url) ?? url;
      return [
        named,
        ...pagesBehind(/\.mdx?$/.test(named) ? named : `${named.replace(/\/$/, '')}.md`),
        `${named}index.html`,
      ]
        .map((candidate) => byUrl.get(candidate))
        .find(Boolean);
    };
    const folders = new Set([
      ...this.scope.filter((folder) => folder.startsWith(`${origin}/`)).slice(0, 1),
      `${origin}/`,
    ]);
    for (const folder of folders) {
      let found = 0;
      for await (const part of this.#bundledPages(`${folder}llms-full.txt`)) {
        const page = pageOf(part);
        if (page && !page.twinUrl) this.#offer(page, { url: page.url, text: part.markdown }, `${folder}llms-full.txt`);
        found++;
      }
      if (found > 0) return;
    }
  }

  async *#bundledPages(first: string): AsyncGenerator<LlmsFullPage> {
    const parts = new Set([first]);
    for (const url of parts) {
      for await (const event of this.further.run([requestFor(url)], { handle: readText })) {
        if (event.kind !== 'page' || !event.result) continue;
        const { pages, next } = parseLlmsFull(event.result.text, event.url);
        if (next?.startsWith(first) && parts.size < MAX_PARTS) parts.add(next);
        yield* pages;
      }
    }
  }
}
