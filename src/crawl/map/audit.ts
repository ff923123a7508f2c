import { normaliseUrl } from '../rules/urls.js';
import type { FoundUrl } from './found-url.js';
import type { Ledger, Row } from './ledger.js';

/** What is known well enough to say that a page is absent from it. */
export interface Coverage {
  /** The page that the crawl began at, which needs no link. */
  start?: string;
  hasAllLinks: boolean;
  hasWholeSitemap: boolean;
}

/** `/a/` and `/a/index.html` are one page, and a site may link to one but list the other. */
function spellingsOf(url: string): string[] {
  const folder = url.replace(/\/index\.(html?|php)$/, '/');
  return folder.endsWith('/') ? [folder, ...['html', 'htm', 'php'].map((type) => `${folder}index.${type}`)] : [url];
}

/** Whether a checked URL belongs in a sitemap: it answers by itself, and lets search engines index it. */
export const isIndexable = ({
  url,
  status = 200,
  finalUrl,
  noindex,
  canonical = url,
  error,
  skipped,
}: FoundUrl): boolean =>
  status < 300 &&
  !finalUrl &&
  !noindex &&
  !error &&
  !skipped &&
  (canonical === url || spellingsOf(url).includes(normaliseUrl(canonical) ?? ''));

/** Makes a function that adds to a URL what its check showed, and what is wrong with it. */
export function auditor(ledger: Ledger, coverage: Coverage): (found: FoundUrl, row: Row) => FoundUrl {
  const deadLinks = ledger.deadLinks();
  return (found, { url, sources, fate, check }) => {
    const checked = { ...found, ...check };
    const lacks = (source: string): boolean => !sources.includes(source) && !ledger.names(source, spellingsOf(url));
    const issues: FoundUrl['issues'] = [];
    if (fate === 'dead') issues.push('dead');
    if (fate === 'html' && coverage.hasAllLinks && url !== coverage.start && lacks('links')) issues.push('orphan');
    if (fate === 'html' && coverage.hasWholeSitemap && isIndexable(checked) && lacks('sitemap'))
      issues.push('not-in-sitemap');
    return { ...checked, issues, ...(fate === 'dead' && { linkedFrom: deadLinks.get(url) ?? [] }) };
  };
}
