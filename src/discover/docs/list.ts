import { codeOf, messageOf } from '../../core/index.js';
import type { ElementNode } from '../../dom/index.js';
import type { Listing } from '../listing.js';
import { badList, type Site, webUrl } from '../site.js';
import { readStartPage, type StartPage } from '../start-page.js';
import { docsify } from './docsify.js';
import type { DocsGenerator } from './generator.js';
import { mdbook } from './mdbook.js';
import { mintlify } from './mintlify.js';
import { mkdocs } from './mkdocs.js';
import { sphinx } from './sphinx.js';

const GENERATORS = [sphinx, mkdocs, mdbook, mintlify, docsify];

function rootOf(generator: DocsGenerator, page: StartPage, origin: string): string | undefined {
  const stated = generator.root?.(page);
  const root = stated === undefined ? undefined : webUrl((stated || '.').replace(/\/?$/, '/'), page.base);
  return root?.startsWith(`${origin}/`) ? root : undefined;
}

/** The root of the documentation that a page belongs to, when the tool that built it says. */
export function statedDocsRoot(tree: ElementNode, url: string): string | undefined {
  const page = readStartPage(tree, url);
  const generator = GENERATORS.find(({ built }) => built(page));
  return generator && rootOf(generator, page, new URL(url).origin);
}

function foldersToTry(generator: DocsGenerator, site: Site, page: StartPage): string[] {
  const { origin, pathname } = site.start;
  const root = rootOf(generator, page, origin);
  // A docs root is often served without its closing slash.
  const asFolder = /\/[^/.]+$/.test(pathname) ? [`${origin}${pathname}/`] : [];
  return root ? [root] : [...site.folders, ...asFolder];
}

async function listWith(generator: DocsGenerator, site: Site, page: StartPage, folders: string[]): Promise<Listing[]> {
  for (const folder of folders) {
    const listings = new Map<string, Listing>();
    for (const listed of await generator.list(site, folder, page)) {
      const url = webUrl(listed.url, folder);
      if (url && !listings.has(url)) listings.set(url, { ...listed, url, source: generator.name });
    }
    if (listings.size > 0) return [...listings.values()];
  }
  return [];
}

/** The pages that the tool which built the start page lists, in the list's own order. */
export async function* docsListings(site: Site, page: StartPage, guesses = false): AsyncGenerator<Listing[]> {
  const known = GENERATORS.filter(({ built }) => built(page));
  const isGuess = guesses && known.length === 0;
  for (const generator of isGuess ? GENERATORS : known) {
    const { href } = site.start;
    const folders = isGuess ? site.folders.slice(0, 1) : foldersToTry(generator, site, page);
    yield await listWith(generator, site, page, folders).catch((error) => {
      if (codeOf(error) === 'ABORTED') throw error;
      site.report(href, badList(href, `has a ${generator.name} page list that cannot be read: ${messageOf(error)}`));
      return [];
    });
  }
}
