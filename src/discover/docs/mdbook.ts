import { listAt, squash, tryParseJson, withoutFragment } from '../../core/index.js';
import { type ElementNode, hasClass, parseHtml, selectAll, textContent } from '../../dom/index.js';
import { type Site, textOf, webUrl } from '../site.js';
import type { StartPage } from '../start-page.js';
import { type DocsGenerator, type DocsPage, hasComment } from './generator.js';

function chaptersIn(tree: ElementNode, base: string): DocsPage[] {
  let section: string | undefined;
  return selectAll(tree, '.chapter a[href], .chapter .part-title').flatMap((element) => {
    const title = squash(textContent(element)).replace(/^(\d+\.)+ /, '');
    if (hasClass(element, 'part-title')) section = title;
    const url = element.attributes.href && webUrl(element.attributes.href, base);
    return url ? { url: withoutFragment(url), title, section } : [];
  });
}

async function fromSearchIndex(site: Site, root: string, page: StartPage): Promise<DocsPage[]> {
  const named = /path_to_searchindex_js\s*=\s*["']([^"']+)/.exec(page.inlineScripts)?.[1];
  const url = (named && webUrl(named, page.base)) ?? `${root}searchindex.js`;
  const urls = /"doc_urls":\s*(\[[^\]]*\])/.exec((await site.text(url, 'guessed'))?.text ?? '')?.[1];
  return listAt(tryParseJson(urls ?? '')).map((location) => ({ url: withoutFragment(String(location)) }));
}

export const mdbook: DocsGenerator = {
  name: 'mdbook',
  built: (page) => hasComment(page, /generated using mdBook/),
  root: ({ inlineScripts }) => /path_to_root\s*=\s*["']([^"']*)/.exec(inlineScripts)?.[1],
  async list(site, root, page) {
    // Older books have their contents in every page, and newer ones in a file of its own.
    const own = chaptersIn(page.tree, page.base);
    if (own.length > 0) return own;
    const toc = await site.download(`${root}toc.html`, 'guessed');
    const chapters = toc ? chaptersIn(parseHtml(await textOf(toc)), root) : [];
    return chapters.length > 0 ? chapters : fromSearchIndex(site, root, page);
  },
};
