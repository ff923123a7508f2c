import { createResolver, mapProse, rewriteProseLinks, splitSections } from '../../content/index.js';
import { splitFragment } from '../../crawl/index.js';
import { decodeEntities } from '../../dom/index.js';
import { escapeUrl } from '../../markdown/index.js';
import { fillMarks, filterAnchors, markAnchor, markedAnchors, markedLinks, markLink } from './marks.js';

/** A page's content, with its links and anchors still open. */
export interface Draft {
  markdown: string;
  /** The fragments that can point into it. */
  ids: string[];
  /** Its links that have a fragment. */
  deepLinks: string[];
}

export const MARKED_HEADING = /^#{1,6} \ufdd2.*/gm;
const ANCHOR_TAG = /(?<!\\)<a (?:id|name)="([^"<>]{1,500})"\s*(?:\/>|><\/a>)/g;
const HEADING_ID = /^(#{1,6} )(.{1,500}?) {0,9}\\?\{ ?#([\w.:-]{1,200}) ?\} {0,9}$/gm;

/** Completes Markdown that holds marks. */
export function toDraft(marked: string, plain = fillMarks(marked)): Draft {
  const sections = splitSections(plain);
  const slugs = new Set(sections.flatMap(({ slug }) => slug || []));
  // A heading needs no anchor that says the same as its own name.
  const markdown = marked.replace(MARKED_HEADING, (line) => filterAnchors(line, (id) => !slugs.has(id)));
  return {
    markdown,
    ids: [...new Set([...slugs, ...markedAnchors(markdown)])],
    deepLinks: [...new Set(markedLinks(markdown).filter((url) => splitFragment(url)[1]))],
  };
}

/** Marks the links and anchors of finished Markdown. `resolve` makes an address absolute, or leaves it alone. */
export const markMarkdown = (markdown: string, resolve: (target: string) => string | undefined): string =>
  mapProse(markdown, (prose) =>
    rewriteProseLinks(prose, (target, kind) => {
      const url = resolve(target);
      return url && (kind === 'link' ? markLink(url) : escapeUrl(url));
    })
      .replace(ANCHOR_TAG, (_tag, id) => markAnchor(decodeEntities(id)))
      .replace(HEADING_ID, (_line, hashes, text, id) => hashes + markAnchor(id) + text),
  );

/** For Markdown that a site wrote, found at `base`, for the page at `url`. */
export function markSiteMarkdown(markdown: string, url: string, base = url): string {
  const resolve = createResolver(base);
  // An address that could run code leads to the page itself.
  return markMarkdown(markdown, (target) => (target.startsWith('#') ? url + target : (resolve(target) ?? url)));
}
