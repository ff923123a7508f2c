import { type CrawlRequest, normaliseUrl } from '../../crawl/index.js';
import { type DiscoverOptions, discover, isSitemapUrl } from '../../discover/index.js';
import type { Fetcher } from '../../fetch/index.js';
import { isOtherSection, isStoreUrl, STORE_WORDS } from '../vocabulary.js';
import { isBeneath, isEntrance, isOnSite, isWanted } from './links.js';
import { type HarvestOptions, VIA } from './messages.js';
import { patternOf } from './patterns.js';
import { requestFor } from './places.worker.js';

const OTHER_SITEMAP =
  /product|produkt|produit|categor|collection|blog|post|article|news|image|video|recipe|review|tag|author/i;
/** Shapes of URL that are tried when nothing names the stores. */
const MAX_GUESSED_PATTERNS = 60;

const fileOf = (url: string): string =>
  url
    .replace(/^\w+:\/\/[^/]+/, '')
    .replace(/sitemaps?/gi, ' ')
    .replace(/\d+/g, ' ');
const isStoreSitemap = (url: string): boolean => STORE_WORDS.test(fileOf(url)) && !OTHER_SITEMAP.test(fileOf(url));

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
const SPREAD_PAGES = 64;

/** A shape is judged by its first pages, so these are taken from all over its list. */
function spread(urls: string[]): Set<string> {
  const at = (turn: number): number => Math.floor(((0.5 + turn * GOLDEN_RATIO) % 1) * urls.length);
  return new Set([...Array.from({ length: SPREAD_PAGES }, (_, turn) => urls[at(turn)] ?? []).flat(), ...urls]);
}

/** The pages in a site's sitemaps that are about stores by their address, and the others that might be. */
export async function readSitemaps(
  root: string,
  fetcher: Fetcher,
  options: HarvestOptions & Pick<DiscoverOptions, 'signal' | 'warn'>,
): Promise<{ likely: CrawlRequest[]; possible: CrawlRequest[] }> {
  const { origin } = new URL(root);
  const isGiven = isSitemapUrl(root);
  const listings = discover(root, {
    ...options,
    sources: ['sitemap'],
    html: '',
    fetcher,
    namedUrl: origin,
    pickSitemaps: (urls) => urls.filter((url) => isStoreSitemap(url) || !OTHER_SITEMAP.test(fileOf(url))),
  });
  const likely: CrawlRequest[] = [];
  const others = new Map<string, string[]>();
  const isWhole = isGiven || isEntrance(root);
  for await (const batch of listings) {
    const isListOfStores = isStoreSitemap(batch[0]?.sitemap ?? '');
    for (const listing of batch) {
      const url = normaliseUrl(listing.url);
      if (!url || !isWanted(url, options) || !(isGiven || isOnSite(url, root)) || !(isWhole || isBeneath(url, root)))
        continue;
      if (isListOfStores || options.include?.length || !isWhole || isStoreUrl(url))
        likely.push(requestFor(url, { via: VIA.sitemap, root }));
      else if (!isOtherSection(url) && !others.get(patternOf(url))?.push(url)) others.set(patternOf(url), [url]);
    }
  }
  const groups = [...others.values()]
    .sort((a, b) => b.length - a.length)
    .slice(0, isGiven ? undefined : MAX_GUESSED_PATTERNS);
  const possible = groups.flatMap((urls) =>
    [...spread(urls)].map((url) => requestFor(url, { via: VIA.sitemap, isGuess: !isGiven })),
  );
  return { likely, possible };
}
