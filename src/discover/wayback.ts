import { percentDecode, tryParseJson } from '../core/index.js';
import { statusError } from '../net/index.js';
import type { Listing } from './listing.js';
import { badList, type Site, webUrl } from './site.js';

const WAYBACK_ENDPOINT = 'https://web.archive.org/cdx/search/cdx';
const ROWS_PER_REQUEST = 10_000;

export interface WaybackOptions {
  /** A CDX server other than the Internet Archive's. */
  waybackEndpoint?: string;
  subdomains?: boolean;
}

function queryFor(site: Site, { waybackEndpoint = WAYBACK_ENDPOINT, subdomains }: WaybackOptions): URL {
  const query = new URL(waybackEndpoint);
  const { host, pathname } = new URL('./', site.start);
  const parameters = [
    ['url', subdomains ? host.replace(/^www\./, '') : host + pathname],
    ['matchType', subdomains ? 'domain' : 'prefix'],
    ['output', 'json'],
    ['fl', 'original'],
    ['filter', 'statuscode:200'],
    ['filter', 'mimetype:text/html'],
    ['collapse', 'urlkey'],
    ['limit', String(ROWS_PER_REQUEST)],
    ['showResumeKey', 'true'],
  ] as const;
  for (const [name, value] of parameters) query.searchParams.append(name, value);
  return query;
}

/** The archive treats http and https, and a host with and without www, as one site. */
export function onLiveSite(original: unknown, start: URL): string | undefined {
  const href = webUrl(String(original));
  if (!href) return undefined;
  const url = new URL(href);
  const isSameHost = url.hostname.replace(/^www\./, '') === start.hostname.replace(/^www\./, '');
  return isSameHost ? start.origin + url.pathname + url.search : href;
}

async function fetchRows(site: Site, url: URL): Promise<unknown[][]> {
  const { fetcher, namedUrl, signal } = site.options;
  // With the site as the named URL, its credentials do not go to the archive.
  const response = await fetcher.reader.client.fetch({ url, signal, namedUrl, maxBytes: site.maxBytes });
  if (response.status >= 300) throw statusError(url.origin + url.pathname, response.status);
  const rows = tryParseJson(Buffer.from(response.body).toString().trim() || '[]');
  if (Array.isArray(rows) && rows.every(Array.isArray)) return rows;
  throw badList(url.origin + url.pathname, 'did not answer as a CDX server does');
}

/** The pages below the start URL's folder that the Wayback Machine has saved. Many may be gone by now. */
export async function* waybackListings(site: Site, options: WaybackOptions): AsyncGenerator<Listing[]> {
  const query = queryFor(site, options);
  const usedKeys = new Set<string>();
  for (;;) {
    const [header = [], ...rows] = await fetchRows(site, query).catch((error) => {
      site.report(query.origin + query.pathname, error);
      return [];
    });
    // While more remains, an empty row and then a key follow the captures.
    const key = rows.at(-2)?.length === 0 ? String(rows.splice(-2)[1]?.[0]) : undefined;
    const column = header.indexOf('original');
    yield rows.flatMap((row) => {
      const url = onLiveSite(row[column], site.start);
      return url ? { url, source: 'wayback' } : [];
    });
    if (!key || usedKeys.has(key)) return;
    usedKeys.add(key);
    query.searchParams.set('resumeKey', percentDecode(key.replaceAll('+', ' ')));
  }
}
