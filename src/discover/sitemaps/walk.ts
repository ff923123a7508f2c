import { codeOf, messageOf, SitesiftError } from '../../core/index.js';
import type { Listing } from '../listing.js';
import { type Basis, badList, type Site, webUrl } from '../site.js';
import { parseSitemap } from './parse.js';

const MAX_DEPTH = 5;
const MAX_SITEMAPS = 50_000;
/** Tried in turn, until one exists, when the site has named no sitemap and has no sitemap.xml. */
const OTHER_NAMES = ['sitemap_index.xml', 'sitemap-index.xml', 'sitemap.xml.gz', 'sitemap.txt', 'wp-sitemap.xml'];

export const isSitemapUrl = (url: string): boolean =>
  /(\.(xml|rss|atom)|sitemap[^/]*\.txt)(\.gz)?$/i.test(new URL(url).pathname);

/** Reads sitemaps and the sitemaps that they index, each once. */
class SitemapWalk {
  /** How many proved to be sitemaps. */
  found = 0;
  readonly #visited = new Set<string>();

  constructor(private readonly site: Site) {}

  async *read(url: string, basis: Basis, depth = 0): AsyncGenerator<Listing[]> {
    if (this.#visited.has(url)) return;
    this.#visited.add(url);
    const file = await this.site.download(url, basis);
    if (!file || (file.url !== url && this.#visited.has(file.url))) return;
    this.#visited.add(file.url);

    const children = new Set<string>();
    let hasEntries = false;
    try {
      for await (const entries of parseSitemap(file.chunks, {
        url,
        maxBytes: this.site.maxBytes,
        isWhole: !file.cutShort,
      })) {
        hasEntries = true;
        const pages: Listing[] = [];
        for (const { location, isSitemap, lastmod, title } of entries) {
          const target = webUrl(location, file.url);
          if (target && isSitemap) children.add(target);
          else if (target) pages.push({ url: target, source: 'sitemap', sitemap: url, lastmod, title });
        }
        if (pages.length > 0) yield pages;
      }
    } catch (error) {
      const fault =
        error instanceof SitesiftError ? error : badList(url, `cannot be read to its end: ${messageOf(error)}`);
      if (basis === 'declared' || hasEntries || codeOf(error) === 'BODY_TOO_LARGE') this.site.report(url, fault);
    }
    if (hasEntries) this.found++;
    if (children.size > 0) yield* this.#readChildren(url, children, depth + 1);
  }

  async *#readChildren(index: string, children: Set<string>, depth: number): AsyncGenerator<Listing[]> {
    for (const child of this.site.options.pickSitemaps?.([...children]) ?? children) {
      if (this.#visited.has(child)) continue;
      if (depth > MAX_DEPTH || this.#visited.size > MAX_SITEMAPS) {
        const limit = depth > MAX_DEPTH ? `${MAX_DEPTH} levels of indexes` : `${MAX_SITEMAPS} sitemaps`;
        return this.site.report(index, badList(index, `leads past ${limit}, so the rest were not read`));
      }
      yield* this.read(child, 'declared', depth);
    }
  }
}

/** The pages in every sitemap that robots.txt or the start page names, or at a usual path; or in the one that is the start URL. */
export async function* sitemapListings(site: Site, linked: string[]): AsyncGenerator<Listing[]> {
  const walk = new SitemapWalk(site);
  const { sitemaps } = await site.options.fetcher.robots.of(site.start, site.namedUrl);
  if (isSitemapUrl(site.start.href)) return yield* walk.read(site.start.href, 'declared');
  for (const url of [...sitemaps, ...linked]) if (webUrl(url)) yield* walk.read(url, 'declared');
  for (const folder of site.folders)
    yield* walk.read(`${folder}sitemap.xml`, folder === site.folders.at(-1) ? 'usual' : 'guessed');
  for (const name of OTHER_NAMES) if (walk.found === 0) yield* walk.read(`${site.start.origin}/${name}`, 'guessed');
}
