import { parseHtml } from '../dom/index.js';
import { ACCEPT_HTML } from '../net/index.js';
import { docsListings } from './docs/list.js';
import type { Listing } from './listing.js';
import { llmsListings } from './llms/walk.js';
import { Site, type SiteOptions, textOf } from './site.js';
import { sitemapListings } from './sitemaps/walk.js';
import { readStartPage } from './start-page.js';
import { type WaybackOptions, waybackListings } from './wayback.js';
import { searchListings } from './web-search.js';

export type ListKind = 'docs' | 'llms.txt' | 'sitemap' | 'wayback' | 'search';

export interface DiscoverOptions extends SiteOptions, WaybackOptions {
  /** All but `wayback` and `search` by default. */
  sources?: readonly ListKind[];
  searchUrl?: string;
  /** The start page, if the caller has it. It is then not fetched. */
  html?: string;
  /** When the start page shows no generator's marks, look for every generator's list in its folder. */
  guessesDocs?: boolean;
}

async function fetchHtml(site: Site): Promise<string> {
  const page = await site.download(site.start.href, 'guessed', ACCEPT_HTML);
  return page ? textOf(page) : '';
}

/**
 * The pages that a site's own lists name, in batches. `start` is the start URL after its redirects.
 * Lists that are in navigation order come first. A page may come more than once, or lie outside the caller's scope.
 */
export async function* discover(start: string | URL, options: DiscoverOptions): AsyncGenerator<Listing[]> {
  const sources = options.sources ?? ['docs', 'llms.txt', 'sitemap'];
  const site = new Site(start, options);
  const needsPage = sources.includes('docs') || sources.includes('sitemap');
  const html = options.html ?? (needsPage ? await fetchHtml(site) : '');
  const page = readStartPage(parseHtml(html), site.start.href);

  if (sources.includes('llms.txt')) yield* llmsListings(site);
  if (sources.includes('docs')) yield* docsListings(site, page, options.guessesDocs);
  if (sources.includes('sitemap')) yield* sitemapListings(site, page.sitemaps);
  if (sources.includes('wayback')) yield* waybackListings(site, options);
  if (sources.includes('search')) yield await searchListings(site, options);
}
