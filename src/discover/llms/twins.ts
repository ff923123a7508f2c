import type { Listing } from '../listing.js';
import type { Site } from '../site.js';

const TWIN = /^([^?#]*?)(\/index(?:\.html)?)?\.mdx?(?:#.*)?$/i;
const ENDINGS = ['', '.html', '/'];

function pageOf(markdownUrl: string, ending: string): string {
  const [, stem = '', index] = TWIN.exec(markdownUrl) ?? [];
  if (index) return `${stem}/`;
  return /\.html?$/i.test(stem) ? stem : stem + ending;
}

/** What this site puts in place of `.md` to name a page. Undefined when its Markdown files have no pages. */
async function findEnding(site: Site, twins: string[]): Promise<string | undefined> {
  const sample = twins.find((url) => !TWIN.exec(url)?.[2]) ?? twins[0];
  if (!sample) return undefined;
  for (const url of new Set(ENDINGS.map((ending) => pageOf(sample, ending)))) {
    const page = await site.download(url, 'guessed', 'text/html');
    if (!page?.contentType.includes('html')) continue;
    const ending = ENDINGS.find((candidate) => pageOf(sample, candidate) === page.url);
    if (ending !== undefined) return ending;
  }
  return undefined;
}

/** An llms.txt mostly links to Markdown twins. This names their pages instead, once one such page proves to exist. */
export async function withPageUrls(site: Site, listings: Listing[]): Promise<Listing[]> {
  const isTwin = (url: string): boolean => url.startsWith(`${site.start.origin}/`) && TWIN.test(url);
  const twins = listings.map(({ url }) => url).filter(isTwin);
  // Nothing outside the start URL's folder is fetched as a page.
  const ending = await findEnding(
    site,
    twins.filter((url) => url.startsWith(site.folders[0] ?? '')),
  );
  return listings.map((listing) => {
    if (!isTwin(listing.url)) return listing;
    return {
      ...listing,
      url: ending === undefined ? listing.url : pageOf(listing.url, ending),
      markdownUrl: listing.url,
    };
  });
}
