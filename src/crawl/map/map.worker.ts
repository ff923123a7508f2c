import { squash, tryParseUrl } from '../../core/index.js';
import { textContent } from '../../dom/index.js';
import type { Handler } from '../handlers/handler.js';
import type { CrawledPage } from '../handlers/page.js';
import { splitFragment } from '../rules/urls.js';

export interface PageFacts {
  isHtml: boolean;
  title?: string;
  canonical?: string;
  noindex?: boolean;
  links: string[];
  /** The start page's source, which tells where the site's lists are. */
  html?: string;
}

const NOINDEX = /(^|[\s,:])(noindex|none)\s*(,|\s|$)/i;
/** `max-image-preview: none` does not keep a page out of an index. */
const saysNoindex = (rules = ''): boolean => NOINDEX.test(rules.replace(/max-[\w-]+\s*:\s*\S+/gi, ''));
const CANONICAL_HEADER = /<([^<>]+)>\s*;\s*rel="?canonical\b/i;

function factsOf({ survey, url, response: { headers } }: CrawledPage): Omit<PageFacts, 'links'> {
  const { title, metas = [], relations = [], baseHref = '' } = survey ?? {};
  const stated = relations.find(({ attributes }) => /^\s*canonical\s*$/i.test(attributes.rel ?? ''))?.attributes.href;
  const canonical = stated ?? CANONICAL_HEADER.exec(headers.link ?? '')?.[1];
  const rules = metas.filter(({ attributes }) => /^(robots|googlebot)$/i.test(attributes.name ?? ''));
  return {
    isHtml: survey !== undefined,
    title: (title && squash(textContent(title))) || undefined,
    canonical: canonical ? tryParseUrl(canonical, tryParseUrl(baseHref, url) ?? url)?.href : undefined,
    noindex: saysNoindex(headers['x-robots-tag']) || rules.some(({ attributes }) => saysNoindex(attributes.content)),
  };
}

/** Reads what a map needs from a page, which takes no conversion. */
export const handle: Handler<PageFacts, { followsLinks: boolean }> = async (page, { followsLinks }) => {
  const links = page.links();
  // A page without links may be a shell that its scripts fill. Its quality lets a browser have a go.
  const isBare = links.every(({ text }) => !text) && page.visibleLinks().length === 0;
  const quality = followsLinks && page.tree && isBare ? (await page.document()).quality : undefined;
  const pages = new Set(links.map(({ url }) => splitFragment(url)[0]));
  const html = page.tree && page.request.from === undefined && !page.request.anywhere ? page.text : undefined;
  return { links, quality, result: { ...factsOf(page), links: followsLinks ? [...pages] : [], html } };
};
