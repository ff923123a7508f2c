import { markdownLinks } from '../markdown-links.js';
import { webUrl } from '../site.js';
import type { DocsGenerator, DocsPage } from './generator.js';

const setting = (script: string, name: string): string | undefined =>
  new RegExp(`\\b${name}["']?\\s*:\\s*["']([^"']+)`).exec(script)?.[1];

/** A Docsify site is one HTML page, which shows the Markdown file that its `#/route` names. */
export const docsify: DocsGenerator = {
  name: 'docsify',
  built: ({ inlineScripts, assets }) =>
    inlineScripts.includes('$docsify') || assets.some((url) => /docsify(\.min)?\.js|\/docsify@/.test(url)),
  async list(site, root, { inlineScripts }) {
    const files = webUrl((setting(inlineScripts, 'basePath') ?? '.').replace(/\/?$/, '/'), root) ?? root;
    const usesPaths = setting(inlineScripts, 'routerMode') === 'history';
    const home = setting(inlineScripts, 'homepage') ?? 'README.md';
    const sidebar = await site.text(files + (setting(inlineScripts, 'loadSidebar') ?? '_sidebar.md'), 'guessed');
    if (!sidebar) return [];

    const pages = [...markdownLinks(sidebar.text)].flatMap(({ target, title, section }): DocsPage | [] => {
      if (/^([a-z][a-z\d+.-]*:|\/\/|#(?!\/))/i.test(target)) return [];
      const route = target
        .replace(/^(#\/|\.?\/)|[?#].*/g, '')
        .replace(/\.md$/i, '')
        .replace(/(^|\/)README$/, '$1');
      const file = route === '' ? home : route.endsWith('/') ? `${route}README.md` : `${route}.md`;
      const url = route === '' || usesPaths ? root + route : `${root}#/${route}`;
      return { url, title, section, markdownUrl: webUrl(file, files) };
    });
    return pages.length === 0 || pages.some(({ url }) => url === root)
      ? pages
      : [{ url: root, markdownUrl: webUrl(home, files) }, ...pages];
  },
};
