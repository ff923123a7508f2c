import { squash } from '../core/index.js';
import { escapeUrl } from '../markdown/index.js';
import { withFrontMatter } from '../read/index.js';
import type { Atlas, Page } from './atlas.js';
import { relativeLink } from './contents.js';
import { fillMarks } from './drafts/marks.js';
import type { Workshop } from './workshop.js';

/** How a link's fragment is written, if its target has that anchor. */
const fragmentOf = (target: Page, id: string): string =>
  target.fragments?.get(id) ? `#${escapeUrl(id.replace(/[%#"]/g, encodeURIComponent))}` : '';

/** A page's file. The fragments that had to be dropped from its links are added to `deadFragments`. */
export function renderPage(page: Page, atlas: Atlas, workshop: Workshop, deadFragments: Set<string>): string {
  const addresses = new Map<Page, string>();
  function address(link: string): string | undefined {
    const { page: target, id = '' } = atlas.follow(link, page) ?? {};
    if (!target) return undefined;
    const fragment = fragmentOf(target, id);
    if (id && !fragment) deadFragments.add(`${target.url}#${encodeURIComponent(id)}`);
    if (!addresses.has(target)) addresses.set(target, relativeLink(page.file, target.file));
    return target === page && fragment ? fragment : addresses.get(target) + fragment;
  }
  const markdown = fillMarks(workshop.markdown(page.url), address, new Set(page.fragments?.keys()));
  return `${withFrontMatter({ title: page.title ?? page.url, url: page.url }, '')}${markdown}\n`;
}

/** Every page in one file. Its links lead to the site, since there is no file for them to point to. */
export function* formatBundle(atlas: Atlas, pages: Page[], workshop: Workshop): Generator<string> {
  for (const [index, page] of pages.entries()) {
    const markdown = fillMarks(workshop.markdown(page.url), (link) => {
      const target = atlas.follow(link, page);
      return target && escapeUrl(target.page.url) + fragmentOf(target.page, target.id);
    });
    const [opening = '', heading = squash(page.title ?? page.url)] = /^# (.*)\n*/.exec(markdown) ?? [];
    yield `${index > 0 ? '\n' : ''}# ${heading}\nSource: ${page.url}\n\n${markdown.slice(opening.length)}\n`;
  }
}
