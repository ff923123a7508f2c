import type { Context } from 'hono';
import type { JsonObject } from '../../core/index.js';

/** Firecrawl's older paths that are none of ours. */
const OLD_PATH = /^\/v0\/|^\/v1\/(scrape|batch|team|deep-research|llmstxt|(crawl|extract)\/.)/;
/** Keys that its clients send, and that none of our operations has. */
const OLD_KEYS = [
  ...['origin', 'integration', 'scrapeOptions', 'webhook', 'includePaths', 'excludePaths', 'maxDepth'],
  ...['ignoreSitemap', 'includeSubdomains', 'allowBackwardLinks'],
];

/** Our own operations are under /v1 too, and share some names with Firecrawl's. */
export const isOlderClient = (c: Context, body: JsonObject = {}): boolean =>
  OLD_PATH.test(c.req.path) || OLD_KEYS.some((key) => key in body);

/** In the shape that those clients show. Of a 404, some show only the status. */
export function tellToUseV2(c: Context, { origin }: JsonObject = {}): Response {
  const error =
    "sitesift has Firecrawl's v2 API, not its v1. Use the class Firecrawl of version 4 or later of its SDK, or the /v2 routes.";
  // The JavaScript SDK's mapUrl shows no body unless the status is 200. It then gives this one as its failure.
  const needs200 = c.req.path === '/v1/map' && String(origin).startsWith('js-sdk');
  return c.json({ success: false, code: 'USAGE', error }, needs200 ? 200 : 400);
}
