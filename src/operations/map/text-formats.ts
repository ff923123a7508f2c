import { escapeHtml, percentDecode, withoutControls } from '../../core/index.js';
import { type FoundUrl, isIndexable } from '../../crawl/index.js';

/** What a check found, in words. */
export function remarksOn({
  redirects = [],
  finalUrl,
  url,
  canonical = url,
  noindex,
  skipped,
  error,
  issues = [],
  linkedFrom = [],
}: FoundUrl): string[] {
  const hops = redirects.map(({ status }, index) => `${status} to ${redirects[index + 1]?.url ?? finalUrl}`);
  return [
    hops.join(', '),
    ...issues.map((issue) =>
      issue === 'dead' && linkedFrom.length > 0 ? `dead, linked from ${linkedFrom.join(' ')}` : issue,
    ),
    noindex ? 'noindex' : '',
    canonical === (finalUrl ?? url) || canonical === url ? '' : `canonical ${canonical}`,
    skipped ?? '',
    error?.code ?? '',
  ].filter(Boolean);
}

/** The URL, and after a check its status and remarks, between tabs. */
export const toLine = (found: FoundUrl): string =>
  found.issues
    ? `${[found.url, found.status ?? '-', remarksOn(found).join('; ')].join('\t').trimEnd()}\n`
    : `${found.url}\n`;

const W3C_DATE = /^\d{4}(-\d\d){0,2}(T[\d:.]+(Z|[+-]\d\d:\d\d))?$/;

export const sitemapHead = (root: string): string =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n`;

/** Empty for a URL that a check showed not to belong in a sitemap. */
export function toSitemapEntry(found: FoundUrl): string {
  const date = found.lastmod && W3C_DATE.test(found.lastmod) ? `<lastmod>${found.lastmod}</lastmod>` : '';
  return isIndexable(found) ? `<url><loc>${escapeHtml(found.url)}</loc>${date}</url>\n` : '';
}

const asText = (text: string): string =>
  withoutControls(text)
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_[\]<>&$~]/g, '\\$&');

/** Makes a function that gives the lines of a Markdown list for each URL. URLs must come in the order of their paths. */
export function treeWriter(): (found: FoundUrl) => string {
  let above: string[] = [];
  return (found) => {
    const { host, pathname, search, hash } = new URL(found.url);
    const steps = [host, ...pathname.split('/'), search + hash].filter(Boolean);
    const differs = steps.findIndex((step, depth) => step !== above[depth]);
    const first = differs < 0 ? steps.length - 1 : differs;
    above = steps;
    const target = /[()]/.test(found.url) ? `<${found.url}>` : found.url;
    const remarks = found.issues ? [found.status === 200 ? [] : (found.status ?? []), found.issues].flat() : [];
    const note = [found.title && asText(found.title), remarks.length > 0 && `(${remarks.join(', ')})`]
      .filter(Boolean)
      .join(' ');
    const lines = steps.slice(first).map((step, index) => {
      const name = asText(percentDecode(step));
      const isPage = first + index === steps.length - 1;
      return `${'  '.repeat(first + index)}- ${isPage ? `[${name}](${target})${note && `: ${note}`}` : `${name}/`}\n`;
    });
    return lines.join('');
  };
}
