import * as z from 'zod';
import { LIMITS } from '../core/index.js';
import { field, grouped } from './fields.js';

const TIERS = ['auto', 'http', 'impersonate', 'browser', 'stealth'] as const;
const SITE_TIER = `[^\\s=/,]+=(${TIERS.join('|')})`;
// A variable can hold several only as one text.
const SITE_TIERS = new RegExp(`^${SITE_TIER}(, ?${SITE_TIER})*$`);

type SiteTiers = Record<string, (typeof TIERS)[number]>;

const pairs = z.record(z.string(), z.union([z.string(), z.number()]).optional());
const pairsOf = (given: z.output<typeof pairs>, joint: string): string[] =>
  Object.entries(given).flatMap(([name, value]) => (value === undefined ? [] : name + joint + value));

function toHeaders(given: string[] | z.output<typeof pairs> | Headers): Record<string, string> {
  const lines = Array.isArray(given)
    ? given
    : pairsOf(Symbol.iterator in given ? Object.fromEntries(given as Headers) : given, ':');
  const headers = new Map<string, string>();
  for (const line of lines) {
    const name = line.slice(0, line.indexOf(':')).trim().toLowerCase();
    const value = line.slice(line.indexOf(':') + 1).trim();
    headers.set(name, headers.has(name) ? `${headers.get(name)}${name === 'cookie' ? ';' : ','} ${value}` : value);
  }
  return Object.fromEntries(headers);
}

function toSiteTiers(given: string[] | SiteTiers): SiteTiers {
  const entries = (Array.isArray(given) ? given : pairsOf(given, '=')).flatMap((entry) =>
    entry.toLowerCase().split(/, ?/),
  );
  return Object.fromEntries(entries.map((pair) => pair.replace(/^\*?\./, '').split('=')));
}

export const encodingField = field(z.string().min(1).optional(), {
  description: 'How pages and lists are encoded, whatever they say, such as shift_jis',
  async convert(label) {
    (await import('../net/index.js')).checkEncoding(label);
    return label;
  },
});

/** The input that every operation which fetches has in common. */
export const fetchFields = grouped('Requests', {
  tier: field(z.enum(TIERS).default('auto'), { description: 'How to fetch', setting: true }),
  siteTiers: field(z.array(z.string().regex(SITE_TIERS, 'must look like example.com=browser')).optional(), {
    description: 'The tier for one site and its subdomains; repeatable',
    flag: 'site-tier',
    value: 'host=tier',
    also: z.record(z.string(), z.enum(TIERS)),
    convert: toSiteTiers,
    setting: true,
  }),
  minQuality: field(z.number().min(0).max(100).default(60), {
    description: 'The lowest quality score, out of 100, that will do',
    setting: true,
  }),
  session: field(z.string().min(1).optional(), {
    description: 'Use a session that `sitesift login` saved',
    trusted: true,
  }),
  cookieFile: field(z.string().min(1).optional(), {
    description: 'Use the cookies of a Netscape cookies.txt or a JSON export',
    flag: 'cookies',
    value: 'file',
    trusted: true,
  }),
  headers: field(z.array(z.string().regex(/^[^:\s]+\s*:/, 'must look like "Name: value"')).optional(), {
    description: 'Send a header to the origin that you name; repeatable',
    flag: 'header',
    short: 'H',
    value: 'name: value',
    also: z.union([pairs, z.custom<Headers>((value) => Object.prototype.toString.call(value) === '[object Headers]')]),
    convert: toHeaders,
    secret: true,
  }),
  cookies: field(z.array(z.string().regex(/=/, 'must look like name=value')).optional(), {
    description: 'Send a cookie to the origin that you name; repeatable',
    flag: 'cookie',
    value: 'name=value',
    also: pairs,
    convert: (given) => (Array.isArray(given) ? given : pairsOf(given, '=')).join('; '),
    secret: true,
  }),
  userAgent: field(z.string().min(1).optional(), {
    description: 'The User-Agent to send',
    value: 'text',
    setting: true,
  }),
  proxy: field(z.array(z.string()).optional(), {
    description: 'An http, https or socks5 proxy; repeat it for several to take in turn',
    value: 'url',
    setting: true,
    needsTrust: 'stop',
    secret: true,
    trusted: true,
  }),
  proxyFile: field(z.string().min(1).optional(), {
    description: 'Proxies to take in turn, one to a line',
    value: 'file',
    setting: true,
    needsTrust: 'stop',
    trusted: true,
  }),
  browserPath: field(z.string().min(1).optional(), {
    description: 'The Chrome, Chromium or Edge to start',
    value: 'file',
    setting: true,
    trusted: true,
    runsCode: true,
  }),
  cdp: field(z.string().min(1).optional(), {
    description: 'Use a running browser, by its DevTools address',
    value: 'url',
    setting: true,
    needsTrust: ({ tier }) => tier !== 'http' && tier !== 'impersonate',
    secret: true,
    trusted: true,
  }),
  timeout: field(z.number().min(0.001).default(LIMITS.timeoutSeconds), {
    description: 'Time limit for each request',
    value: 'seconds',
    setting: true,
  }),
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
  maxRetryAfter: field(z.number().min(0).default(LIMITS.retryAfterSeconds), {
    description: 'Longest Retry-After to wait for',
    value: 'seconds',
    setting: true,
    trusted: true,
  }),
  encoding: encodingField,
  allowPrivate: field(z.boolean().default(false), {
    description: 'Let a public page lead to a private address',
    setting: true,
    needsTrust: 'warn',
    trusted: true,
  }),
});

const { headers: _headers, cookies: _cookies, encoding: _encoding, ...forAnySite } = fetchFields;

/** For fetching from sites that someone else names, to which no header or cookie may go. */
export const anySiteFields = forAnySite;
