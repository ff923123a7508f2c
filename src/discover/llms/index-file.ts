import { withoutFragment } from '../../core/index.js';
import type { Listing } from '../listing.js';
import { markdownLinks } from '../markdown-links.js';
import { webUrl } from '../site.js';
import { parseLlmsFull } from './full.js';

export interface LlmsTxt {
  title?: string;
  pages: Listing[];
  /** Further llms.txt files. */
  nested: string[];
}

const INDEX = /\/llms\.txt(\?|$)|\/_llms\/[^?]*\.(md|txt)$/i;
const BUNDLE = /\/llms-[\w-]+\.txt(\/\d+)?(\?|$)/i;

/** Reads an llms.txt. `url` is where it came from. */
export function parseLlmsTxt(text: string, url: string): LlmsTxt {
  const result: LlmsTxt = { title: /^# +(.+)/m.exec(text)?.[1]?.trim(), pages: [], nested: [] };
  // Some sites put the pages themselves here. Their links are then no table of contents.
  if (/^===\/\S*===\s*$/m.test(text.slice(0, 2000))) {
    for (const page of parseLlmsFull(text, url).pages)
      if (page.url) result.pages.push({ url: page.url, source: 'llms.txt', title: page.title });
    return result;
  }
  for (const { target, title, section } of markdownLinks(text)) {
    const link = target.startsWith('#') ? undefined : webUrl(target, url);
    if (!link || BUNDLE.test(link)) continue;
    if (INDEX.test(withoutFragment(link))) result.nested.push(withoutFragment(link));
    else result.pages.push({ url: link, source: 'llms.txt', title, section });
  }
  return result;
}
