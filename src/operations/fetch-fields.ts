import * as z from 'zod';
import { LIMITS } from '../core/index.js';
import type { AccessOptions } from '../read/index.js';
import { field } from './fields.js';
import type { Context } from './operation.js';

/** The input that every operation which fetches has in common. */
export const fetchFields = {
  tier: field(z.enum(['auto', 'http', 'impersonate', 'browser', 'stealth']).default('auto'), {
    description: 'How to fetch',
    setting: true,
  }),
  headers: field(z.array(z.string().regex(/^[^:\s]+\s*:/, 'must look like "Name: value"')).optional(), {
    description: 'Send a header to the origin that you name; repeatable',
    flag: 'header',
    short: 'H',
    value: 'name: value',
    secret: true,
  }),
  cookies: field(z.array(z.string().regex(/=/, 'must look like name=value')).optional(), {
    description: 'Send a cookie to the origin that you name; repeatable',
    flag: 'cookie',
    value: 'name=value',
    secret: true,
  }),
  userAgent: field(z.string().min(1).optional(), {
    description: 'The User-Agent to send',
    value: 'text',
    setting: true,
  }),
  proxy: field(z.string().optional(), {
    description: 'An http, https or socks5 proxy',
    value: 'url',
    setting: true,
    secret: true,
    trusted: true,
  }),
  timeout: field(
    z
      .number()
      .min(0.001)
      .default(LIMITS.timeoutMs / 1000),
    { description: 'Time limit for each request', value: 'seconds', setting: true },
  ),
  retries: field(z.int().min(0).default(LIMITS.retries), {
    description: 'Retries after a passing fault',
    setting: true,
    trusted: true,
  }),
  maxBytes: field(z.int().min(1).default(LIMITS.bodyBytes), {
    description: 'Largest body or file to read',
    setting: true,
    trusted: true,
  }),
  maxRedirects: field(z.int().min(0).default(LIMITS.redirects), {
    description: 'Most redirects to follow',
    setting: true,
    trusted: true,
  }),
  maxRetryAfter: field(
    z
      .number()
      .min(0)
      .default(LIMITS.retryAfterMs / 1000),
    {
      description: 'Longest Retry-After to wait for',
      value: 'seconds',
      setting: true,
      trusted: true,
    },
  ),
  allowPrivate: field(z.boolean().default(false), {
    description: 'Let a public page lead to a private address',
    setting: true,
    trusted: true,
  }),
};

export type FetchInput = z.output<z.ZodObject<typeof fetchFields>>;

function toHeaders(lines: string[] = []): Record<string, string> {
  const headers = new Map<string, string>();
  for (const line of lines) {
    const name = line.slice(0, line.indexOf(':')).trim().toLowerCase();
    const value = line.slice(line.indexOf(':') + 1).trim();
    headers.set(name, headers.has(name) ? `${headers.get(name)}${name === 'cookie' ? ';' : ','} ${value}` : value);
  }
  return Object.fromEntries(headers);
}

export function toFetchOptions(
  input: FetchInput,
  context: Pick<Context, 'signal' | 'isTrusted' | 'warn'>,
): AccessOptions {
  const { userAgent, proxy, retries, maxBytes, maxRedirects, allowPrivate } = input;
  return {
    tier: input.tier,
    onWarning: context.warn,
    headers: toHeaders(input.headers),
    cookie: input.cookies?.join('; '),
    userAgent,
    proxy,
    timeoutMs: input.timeout * 1000,
    retries,
    maxBytes,
    maxRedirects,
    maxRetryAfterMs: input.maxRetryAfter * 1000,
    allowPrivate,
    publicOnly: !context.isTrusted,
    signal: context.signal,
  };
}
