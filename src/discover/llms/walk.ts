import type { Listing } from '../listing.js';
import { type Basis, badList, type Site } from '../site.js';
import { parseLlmsTxt } from './index-file.js';
import { withPageUrls } from './twins.js';

const MAX_FILES = 500;

/** Whether a nested index may list pages in the start URL's folder. A large site has one for each product. */
function isNear(site: Site, url: string): boolean {
  const folder = new URL('./', url).href.replace(/\/_llms\/.*/, '/');
  return site.folders.includes(folder) || folder.startsWith(site.folders[0] ?? '');
}

/** The pages in the llms.txt files at and above the start URL, and in those that they link to. */
export async function* llmsListings(site: Site): AsyncGenerator<Listing[]> {
  // The loop also reaches the entries that it adds, and none twice.
  const files = new Map<string, Basis>(site.folders.map((folder) => [`${folder}llms.txt`, 'guessed']));
  const pages: Listing[][] = [];
  for (const [url, basis] of files) {
    const file = await site.text(url, basis);
    if (!file) continue;
    const index = parseLlmsTxt(file.text, file.url);
    pages.push(index.pages);
    const nested = index.nested.filter((link) => !files.has(link) && isNear(site, link));
    const room = MAX_FILES - files.size;
    if (nested.length > room)
      site.report(url, badList(url, `leads past ${MAX_FILES} llms.txt files, so the rest were not read`));
    for (const link of nested.slice(0, room)) files.set(link, 'declared');
  }
  if (pages.length > 0) yield await withPageUrls(site, pages.flat());
}
