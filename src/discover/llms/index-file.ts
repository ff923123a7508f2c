import { withoutFragment } from '../../core/index.js';
import type { Listing } from '../listing.js';
import { markdownLinks } from '../markdown-links.js';
import { webUrl } from '../site.js';

export interface LlmsTxt {
  title?: string;
  pages: Listing[];
  /** Further llms.txt files. */
  nested: string[];
}

const INDEX = /\/llms\.txt(\?|$)|\/_llms\/[^?]*\.md$/i;
const BUNDLE = /\/llms-[\w-]+\.txt(\/\d+)?(\?|$)/i;

/** Reads an llms.txt. `url` is where it came from. */
export function parseLlmsTxt(text: string, url: string): LlmsTxt {
  const result: LlmsTxt = { title: /^# +(.+)/m.exec(text)?.[1]?.trim(), pages: [], nested: [] };
  for (const { target, title, section } of markdownLinks(text)) {
    const link = target.startsWith('#') ? undefined : webUrl(target, url);
    if (!link || BUNDLE.test(link)) continue;
    if (INDEX.test(withoutFragment(link))) result.nested.push(withoutFragment(link));
    else result.pages.push({ url: link, source: 'llms.txt', title, section });
  }
  return result;
}
