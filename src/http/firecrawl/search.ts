import * as z from 'zod';
import { type JsonObject, mapInOrder, messageOf, parseWebUrl, throwIfAborted } from '../../core/index.js';
import { searchWeb, type WebHit } from '../../discover/index.js';
import type { Service } from '../../service/index.js';
import { listOf, parseOptions, unsupported } from './options.js';
import { scrape } from './scrape.js';
import { scrapeSchema, toScraping } from './scrape-options.js';

const searchSchema = z.object({
  query: z.string().min(1),
  limit: z.int().min(1).max(100).default(5),
  sources: listOf(
    z.preprocess((one) => (typeof one === 'string' ? { type: one } : one), z.object({ type: z.string() })),
  ),
  tbs: z.string().optional(),
  includeDomains: listOf(z.string()),
  excludeDomains: listOf(z.string()),
  ignoreInvalidURLs: z.boolean().optional(),
  timeout: z.number().positive().max(2e9).default(60_000),
  scrapeOptions: z.looseObject({}).optional(),
});

const SINCE: Record<string, string | undefined> = {
  'qdr:d': 'day',
  'qdr:w': 'week',
  'qdr:m': 'month',
  'qdr:y': 'year',
};

/** Each of Firecrawl's sources: SearXNG's category for it, and its results' own fields. */
const SOURCES = new Map<string, [category: string | undefined, fieldsOf: (hit: WebHit) => object]>([
  ['web', [undefined, ({ snippet }) => ({ description: snippet })]],
  ['news', ['news', ({ snippet, published, image }) => ({ snippet, date: published, imageUrl: image })]],
  ['images', ['images', ({ image }) => ({ imageUrl: image })]],
]);

const isUnder = (url: string, hosts: string[]): boolean =>
  hosts.some((host) => `.${new URL(url).hostname}`.endsWith(`.${host}`));

export async function search(body: JsonObject, service: Service, callers: AbortSignal) {
  const warnings: string[] = [];
  const { query, limit, tbs, sources, scrapeOptions, ...options } = parseOptions(searchSchema, body, warnings);
  const [included = [], excluded = []] = [options.includeDomains, options.excludeDomains].map((domains) =>
    domains?.map((domain) => parseWebUrl(domain).hostname),
  );
  const sites = [included.map((host) => `site:${host}`).join(' OR '), ...excluded.map((host) => `-site:${host}`)];
  const since = tbs && Object.hasOwn(SINCE, tbs) ? SINCE[tbs] : undefined;
  if (tbs && !since) warnings.push(unsupported('This `tbs`'));
  const scraping = scrapeOptions && toScraping(parseOptions(scrapeSchema, scrapeOptions, warnings), warnings);
  const signal = AbortSignal.any([callers, AbortSignal.timeout(Math.ceil(options.timeout))]);

  /** A page that cannot be read keeps its place. */
  async function pageOf({ url }: WebHit): Promise<object | undefined> {
    try {
      return scraping && (await scrape(url, scraping, service, signal));
    } catch (error) {
      throwIfAborted(callers);
      const cause = signal.aborted ? 'The search ran out of time. Raise `timeout`.' : messageOf(error);
      return { metadata: { sourceURL: url, url, error: cause } };
    }
  }

  const data: Record<string, object[]> = {};
  for (const type of new Set(sources?.length ? sources.map((source) => source.type) : ['web'])) {
    const [category, fieldsOf] = SOURCES.get(type) ?? [];
    if (!fieldsOf) {
      warnings.push(unsupported(`The source "${type.slice(0, 100)}"`));
      continue;
    }
    const found = await searchWeb([query, ...sites].filter(Boolean).join(' '), {
      ...{ searchUrl: service.operator.searchUrl, limit, category, since, signal },
      onWarning: (message) => warnings.push(message),
    });
    // Not every engine heeds `site:`.
    const hits = found.filter(
      ({ url }) => (included.length === 0 || isUnder(url, included)) && !isUnder(url, excluded),
    );
    const resultOf = async ([index, hit]: [number, WebHit]) => ({
      ...{ url: hit.url, title: hit.title, position: index + 1, ...fieldsOf(hit) },
      ...(type !== 'images' && (await pageOf(hit))),
    });
    const results: object[] = [];
    for await (const result of mapInOrder(hits.entries(), service.operator.concurrency, resultOf)) results.push(result);
    data[type] = results;
  }
  return { data, creditsUsed: 0, warning: warnings.join(' ') || undefined };
}
