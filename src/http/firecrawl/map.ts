import * as z from 'zod';
import { codeOf, type JsonObject, parseWebUrl } from '../../core/index.js';
import { type FoundUrl, folderOf } from '../../crawl/index.js';
import { causeOf, type Listener, type Result, type Service } from '../../service/index.js';
import { limitOf, parseOptions, withoutQuery } from './options.js';

export const sitemapSchema = z.enum(['include', 'skip', 'only']).default('include');

const mapSchema = z.object({
  url: z.string(),
  search: z.string().optional(),
  sitemap: sitemapSchema,
  includeSubdomains: z.boolean().default(true),
  ignoreQueryParameters: z.boolean().default(true),
  limit: z.int().min(1).optional(),
  timeout: z.number().positive().default(60_000),
});

const SOURCES = { include: ['all'], skip: ['links'], only: ['sitemap'] };
const DEFAULT_LIMIT = 5000;
/** Of the time limit, for following all links. The rest is for a shallow look, should that not do. */
const THOROUGH_SHARE = 0.6;
/** The SDK waits five seconds longer than it asks for. */
const GRACE_MS = 4000;

export async function map(body: JsonObject, service: Service, signal: AbortSignal) {
  const warnings: string[] = [];
  const { url, search, sitemap, timeout, ...options } = parseOptions(mapSchema, body, warnings);
  const limit = limitOf(options.limit, DEFAULT_LIMIT, service.operator.maxPages, warnings);
  const args = {
    url: parseWebUrl(url).href,
    search,
    limit,
    sources: SOURCES[sitemap],
    subdomains: options.includeSubdomains,
  };
  const visited: FoundUrl[] = [];
  const noteVisit: Listener = (event) => {
    if (event.kind === 'progress' && event.message?.startsWith(folderOf(args.url)))
      visited.push({ url: event.message, sources: [] });
  };

  /** A map has no results until its end. So when time runs out, the site's lists are joined to the pages seen. */
  async function hurry(error: unknown): Promise<Result<FoundUrl>> {
    if (codeOf(error) !== 'DEADLINE' || sitemap === 'only') throw error;
    warnings.push('Following every link took too long, so some URLs may be missing. Raise `timeout` for more.');
    const timeoutMs = Math.ceil(timeout * (1 - THOROUGH_SHARE)) + GRACE_MS;
    const listed = await service.collect<FoundUrl>(
      { operation: 'map', args: { ...args, depth: 0 }, timeoutMs },
      signal,
    );
    return { ...listed, items: [...listed.items, ...visited] };
  }

  const timeoutMs = Math.ceil(sitemap === 'only' ? timeout : timeout * THOROUGH_SHARE);
  const result = await service.collect<FoundUrl>({ operation: 'map', args, timeoutMs }, signal, noteVisit).catch(hurry);
  if (result.status === 'failed' && result.failures.length > 0) throw causeOf(result);
  warnings.push(...result.warnings, ...result.failures.slice(0, 5).map(({ error }) => error.message));

  const links = new Map<string, { url: string; title?: string }>();
  for (const found of result.items) {
    const address = options.ignoreQueryParameters ? withoutQuery(found.url) : found.url;
    if (!links.has(address) && links.size < limit) links.set(address, { url: address, title: found.title });
  }
  // The SDK drops a map's `warning`, and passes on `agent_hints`.
  return {
    links: [...links.values()],
    ...(warnings.length > 0 && { warning: warnings.join(' '), agent_hints: warnings }),
  };
}
