import type { Context } from 'hono';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { type Failure, toSitesiftError } from '../core/index.js';
import { isOlderClient } from './firecrawl/older-clients.js';

const CODES_BY_STATUS: Record<number, string> = {
  400: 'USAGE INVALID_URL INVALID_SELECTOR',
  401: 'UNAUTHORIZED',
  402: 'MODEL_BUDGET',
  403: 'FORBIDDEN PRIVATE_ADDRESS LOCAL_FILE NOT_TRUSTED UNSAFE_PATH',
  404: 'NOT_FOUND FILE_NOT_FOUND',
  409: 'ENDED',
  413: 'REQUEST_TOO_LARGE',
  429: 'BUSY',
  499: 'ABORTED',
  500: 'INTERNAL WORKER_FAILED STORE_FAILED WRITE_FAILED READ_FAILED NEWER_FORMAT',
  501: 'NO_BROWSER',
  502: 'HTTP_ERROR HOST_NOT_FOUND CONNECTION_FAILED CONNECTION_LOST TLS_ERROR PROXY_ERROR BAD_REDIRECT BAD_RESPONSE TOO_MANY_REDIRECTS SEARCH_FAILED',
  503: 'SHUTTING_DOWN',
  504: 'TIMEOUT DEADLINE',
};
/** The request was sound, and the page did not give what it asked for. */
const UNPROCESSABLE = 422;

export function statusFor(code: string): ContentfulStatusCode {
  const [status = UNPROCESSABLE] =
    Object.entries(CODES_BY_STATUS).find(([, codes]) => codes.split(' ').includes(code)) ?? [];
  return Number(status) as ContentfulStatusCode;
}

/** The error status that the site answered with. A Failure carries it only in its message. */
export function siteStatusOf({ code, message }: Failure['error']): number | undefined {
  return (/^(HTTP_ERROR|DEAD_LINK)$/.test(code) && Number(/ answered (\d{3})\b/.exec(message)?.[1])) || undefined;
}

export const wantsJson = (c: Context): boolean => /\b(application|text)\/json\b/i.test(c.req.header('accept') ?? '');

/** Answers in the shape that the route's clients expect. */
export function answerError(thrown: unknown, c: Context): Response {
  const { code, message } = toSitesiftError(thrown);
  const status = statusFor(code);
  if (status === 429 || status === 503) c.header('retry-after', '1');
  if (status === 401) c.header('www-authenticate', 'Bearer');

  if (c.req.path.startsWith('/v2/') || isOlderClient(c)) {
    if (status === 504) return c.json({ success: false, code: 'SCRAPE_TIMEOUT', error: message }, 408);
    // Firecrawl's clients would repeat a request that gets a 502, which has been retried here already.
    return c.json({ success: false, code, error: message }, status === 502 ? 500 : status);
  }
  if (/^\/(v1|mcp)(\/|$)/.test(c.req.path)) return c.json({ error: { code, message } }, status);
  const siteStatus = siteStatusOf({ code, message });
  const shown = siteStatus === 404 || siteStatus === 410 ? siteStatus : status;
  if (wantsJson(c)) return c.json({ code: shown, status: shown * 100, name: code, message, data: null }, shown);
  return c.text(`${code}: ${message}\n`, shown);
}
