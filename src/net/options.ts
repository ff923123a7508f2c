import { LIMITS, usageError } from '../core/index.js';
import { normaliseHeaders } from './headers.js';
import { parseProxies } from './proxy.js';

export interface FetchOptions {
  /** Sent only to the origin that you name, apart from `Accept*` and `User-Agent`. */
  headers?: Record<string, string>;
  /** `name=value; other=value`, for the origin that you name. */
  cookie?: string;
  userAgent?: string;
  /** An http, https or socks5 URL, or several to take in turn. Without it, the usual proxy variables apply. */
  proxy?: string | string[];
  /** For one request, from connecting to the end of the body. */
  timeoutMs?: number;
  /** For a body, once decompressed. */
  maxBytes?: number;
  maxRedirects?: number;
  retries?: number;
  /** The longest `Retry-After` that is waited for. */
  maxRetryAfterMs?: number;
  requestsPerHost?: number;
  /** Let a public page lead to a private address. */
  allowPrivate?: boolean;
  /** Refuse private addresses even when they are named. For URLs that come from strangers. */
  publicOnly?: boolean;
  signal?: AbortSignal;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

function atLeast(least: number, name: string, value: number): number {
  if (typeof value === 'number' && value >= least) return value;
  throw usageError(`${name} must be a number of at least ${least}, not ${JSON.stringify(value)}.`);
}

/** Checks the options and fills in the defaults, once. */
export function settleOptions(options: FetchOptions) {
  const headers = { ...normaliseHeaders({ 'user-agent': options.userAgent }), ...normaliseHeaders(options.headers) };
  const cookie = [headers.cookie, options.cookie].filter(Boolean).join('; ') || undefined;
  return {
    headers: { ...headers, ...normaliseHeaders({ cookie }) } as Record<string, string>,
    proxies: parseProxies(options.proxy),
    timeoutMs: Math.min(LONGEST_TIMER_MS, atLeast(1, 'timeoutMs', options.timeoutMs ?? LIMITS.timeoutMs)),
    maxBytes: atLeast(1, 'maxBytes', options.maxBytes ?? LIMITS.bodyBytes),
    maxRedirects: atLeast(0, 'maxRedirects', options.maxRedirects ?? LIMITS.redirects),
    retries: atLeast(0, 'retries', options.retries ?? LIMITS.retries),
    maxRetryAfterMs: atLeast(0, 'maxRetryAfterMs', options.maxRetryAfterMs ?? LIMITS.retryAfterMs),
    requestsPerHost: atLeast(1, 'requestsPerHost', options.requestsPerHost ?? LIMITS.requestsPerHost),
    allowPrivate: options.allowPrivate === true,
    publicOnly: options.publicOnly === true,
    signal: options.signal,
  };
}

export type SettledOptions = ReturnType<typeof settleOptions>;
