import {
  isWebUrl,
  type Json,
  listAt,
  messageOf,
  redactUrl,
  SitesiftError,
  squash,
  stringAt,
  throwIfAborted,
  tryParseJson,
  tryParseUrl,
  usageError,
  valueAt,
} from '../core/index.js';
import { decodeText, HttpClient } from '../net/index.js';
import type { Listing } from './listing.js';
import type { Site } from './site.js';
import { onLiveSite } from './wayback.js';

export interface WebSearchOptions {
  /** The address of a SearXNG server. */
  searchUrl?: string;
  limit: number;
  /** One of the server's categories, such as `news`. */
  category?: string;
  /** Only pages of the last `day`, `week`, `month` or `year`. */
  since?: string;
  signal?: AbortSignal;
  onWarning?(message: string): void;
}

export interface WebHit {
  url: string;
  title: string;
  snippet: string;
  score: number;
  published?: string;
  image?: string;
}

const MAX_PAGES = 10;
const ADVICE: Record<number, string | undefined> = {
  403: 'Add json to search.formats in its settings.yml',
  429: 'Its limiter refuses programs: turn that off, or let this address pass',
};

export function searchEndpoint(searchUrl: string | undefined): URL {
  if (!searchUrl)
    throw usageError(
      'A web search needs a SearXNG server. Name yours in the setting searchUrl, or SITESIFT_SEARCH_URL.',
    );
  const url = tryParseUrl(searchUrl);
  if (!url || !isWebUrl(url))
    throw usageError(`The setting searchUrl must be an http or https URL, not "${redactUrl(searchUrl)}".`);
  url.pathname = url.pathname.replace(/\/*(search\/*)?$/, '/search');
  return url;
}

const failure = ({ origin }: URL, what: string): SitesiftError =>
  new SitesiftError('SEARCH_FAILED', `The search server at ${origin} ${what.replace(/\.$/, '')}.`);

async function ask(url: URL, signal: AbortSignal | undefined): Promise<Json | undefined> {
  // Its own client, so that no header, cookie or proxy that is meant for a site reaches it.
  const { status, body } = await new HttpClient({ signal }).fetch({ url }).catch((error) => {
    throwIfAborted(signal);
    throw failure(url, `cannot be reached: ${messageOf(error)}`);
  });
  if (status >= 300) throw failure(url, `answered ${status}. ${ADVICE[status] ?? 'Check the setting searchUrl'}`);
  const answer = tryParseJson(await decodeText(body));
  if (!Array.isArray(valueAt(answer, 'results'))) throw failure(url, "did not answer with SearXNG's JSON");
  return answer;
}

function hitOf(result: Json): WebHit | [] {
  const url = tryParseUrl(stringAt(result, 'url') ?? '');
  if (!url || !isWebUrl(url)) return [];
  return {
    url: url.href,
    title: squash(stringAt(result, 'title') ?? ''),
    snippet: squash(stringAt(result, 'content') ?? ''),
    score: Number(stringAt(result, 'score')) || 0,
    published: stringAt(result, 'publishedDate'),
    image: stringAt(result, 'img_src'),
  };
}

/** Asks the user's SearXNG server, page after page, until there are enough results or no new ones. */
export async function searchWeb(query: string, options: WebSearchOptions): Promise<WebHit[]> {
  const { limit, category, since, signal, onWarning: warn } = options;
  const url = searchEndpoint(options.searchUrl);
  for (const [name, value] of Object.entries({ q: query, format: 'json', categories: category, time_range: since }))
    if (value) url.searchParams.set(name, value);
  const hits = new Map<string, WebHit>();
  const silent = new Set<string>();
  for (let page = 1, before = -1; page <= MAX_PAGES && hits.size < limit && hits.size > before; page++) {
    before = hits.size;
    url.searchParams.set('pageno', String(page));
    const answer = await ask(url, signal).catch((error) => {
      if (page === 1 || signal?.aborted) throw error;
      warn?.(`There may be more results. ${messageOf(error)}`);
      return undefined;
    });
    for (const hit of listAt(answer, 'results').flatMap(hitOf)) if (!hits.has(hit.url)) hits.set(hit.url, hit);
    for (const engine of listAt(answer, 'unresponsive_engines'))
      silent.add(squash(`${stringAt(engine, '0')} (${stringAt(engine, '1')})`));
  }
  const lack = `got no answer from ${[...silent].join(', ')}`;
  // No results is not the same as nothing to find.
  if (silent.size > 0 && hits.size === 0) throw failure(url, lack);
  if (silent.size > 0) warn?.(messageOf(failure(url, lack)));
  return [...hits.values()].slice(0, limit);
}

const MOST_LISTED = 500;

/** The pages of a site that a search engine knows. It finds some that no link or list leads to. */
export async function searchListings(
  site: Site,
  { searchUrl }: Pick<WebSearchOptions, 'searchUrl'>,
): Promise<Listing[]> {
  const { host, pathname } = new URL('./', site.start);
  const { signal } = site.options;
  const { origin } = searchEndpoint(searchUrl);
  const onWarning = (message: string): void => site.report(origin, new SitesiftError('SEARCH_FAILED', message));
  try {
    const hits = await searchWeb(`site:${host}${pathname.replace(/\/$/, '')}`, {
      searchUrl,
      limit: MOST_LISTED,
      signal,
      onWarning,
    });
    return hits.map(({ url, title }) => ({ url: onLiveSite(url, site.start) ?? url, title, source: 'search' }));
  } catch (error) {
    site.report(origin, error);
    return [];
  }
}
