import { squash } from '../core/index.js';
import { escapeUrl } from '../markdown/index.js';
import { withFrontMatter } from '../read/index.js';
import { relativeLink } from './contents.js';
import { fillMarks } from './drafts/marks.js';
import type { Page, PageIndex } from './page-index.js';
import type { PageStore } from './page-store.js';

/** How a link's fragment is written, if its target has that anchor. */
const fragmentOf = (target: Page, id: string): string =>
  target.fragments?.get(id) ? `#${escapeUrl(id.replace(/[%#"]/g, encodeURIComponent))}` : '';

/** A page's file. The fragments that had to be dropped from its links are added to `deadFragments`. */
export function renderPage(page: Page, index: PageIndex, store: PageStore, deadFragments: Set<string>): string {
  const addresses = new Map<Page, string>();
  function address(link: string): string | undefined {
    const { page: target, id = '' } = index.follow(link, page) ?? {};
    if (!target) return undefined;
    const fragment = fragmentOf(target, id);
    if (id && !fragment) deadFragments.add(`${target.url}#${encodeURIComponent(id)}`);
    if (!addresses.has(target)) addresses.set(target, relativeLink(page.file, target.file));
    return target === page && fragment ? fragment : addresses.get(target) + fragment;
  }
  const markdown = fillMarks(store.markdown(page.url), address, new Set(page.fragments?.keys()));
  return `${withFrontMatter({ title: page.title ?? page.url, url: page.url }, '')}${markdown}\n`;
}

/** Every page in one file. Its links lead to the site, since there is no file for them to point to. */
export function* formatBundle(index: PageIndex, pages: Page[], store: PageStore): Generator<string> {
  for (const [place, page] of pages.entries()) {
    const markdown = fillMarks(store.markdown(page.url), (link) => {
      const target = index.follow(link, page);
      return target && escapeUrl(target.page.url) + fragmentOf(target.page, target.id);
    });
    const [opening = '', heading = squash(page.title ?? page.url)] = /^# (.*)\n*/.exec(markdown) ?? [];
    yield `${place > 0 ? '\n' : ''}# ${heading}\nSource: ${page.url}\n\n${markdown.slice(opening.length)}\n`;
  }
}
