import { LIMITS } from '../core/index.js';
import { normaliseHeaders } from './headers.js';
import type { Pacer } from './pacer.js';
import { parseProxies } from './proxy.js';

export interface FetchOptions {
  /** Sent only to the origin that you name, apart from `Accept*` and `User-Agent`. */
  headers?: Record<string, string>;
  /** `name=value; other=value`, for the origin that you name. */
  cookies?: string;
  userAgent?: string;
  /** An http, https or socks5 URL, or several to take in turn. Without it, the usual proxy variables apply. */
  proxy?: string | string[];
  /** Seconds for one request, from connecting to the end of the body. */
  timeout?: number;
  /** For a body, once decompressed. */
  maxBytes?: number;
  maxRedirects?: number;
  retries?: number;
  /** The longest `Retry-After` that is waited for, in seconds. */
  maxRetryAfter?: number;
  /** Requests to one host at once, unless `requestsPerHost` says otherwise. */
  concurrency?: number;
  requestsPerHost?: number;
  /** In place of the client's own, to share each host's pace with other callers. */
  pacer?: Pacer;
  /** Let a public page lead to a private address. */
  allowPrivate?: boolean;
  /** Refuse private addresses even when they are named. For URLs that come from strangers. */
  publicOnly?: boolean;
  signal?: AbortSignal;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The options in the form that a client works with. A door has checked them; what it lacks has the usual limit. */
export function settleOptions(options: FetchOptions) {
  const headers = { ...normaliseHeaders({ 'user-agent': options.userAgent }), ...normaliseHeaders(options.headers) };
  const cookie = [headers.cookie, options.cookies].filter(Boolean).join('; ') || undefined;
  return {
    headers: { ...headers, ...normaliseHeaders({ cookie }) } as Record<string, string>,
    proxies: parseProxies(options.proxy),
    timeoutMs: Math.min(LONGEST_TIMER_MS, Math.round((options.timeout ?? LIMITS.timeoutSeconds) * 1000)),
    maxBytes: options.maxBytes ?? LIMITS.bodyBytes,
    maxRedirects: options.maxRedirects ?? LIMITS.redirects,
    retries: options.retries ?? LIMITS.retries,
    maxRetryAfterMs: (options.maxRetryAfter ?? LIMITS.retryAfterSeconds) * 1000,
    requestsPerHost: options.requestsPerHost ?? options.concurrency ?? LIMITS.requestsPerHost,
    allowPrivate: options.allowPrivate === true,
    publicOnly: options.publicOnly === true,
    signal: options.signal,
  };
}

export type SettledOptions = ReturnType<typeof settleOptions>;
