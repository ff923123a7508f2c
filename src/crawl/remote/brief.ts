import { lookup } from 'node:dns/promises';
import { existsSync } from 'node:fs';
import { option, parseWebUrl, redactUrl, usageError } from '../../core/index.js';
import type { Fetcher } from '../../fetch/index.js';
import { isPrivateAddress } from '../../net/index.js';
import type { AccessOptions } from '../../read/index.js';
import { type Handler, type HandlerSpec, isOwnModule, moduleUrl } from '../handlers/handler.js';
import type { CrawlRules, SettledPlan } from '../plan.js';

/** The options that a crawl may set on a worker. None names a file, a program or an address. */
const ACCESS = [
  ...(['headers', 'userAgent', 'timeout', 'maxBytes', 'maxRedirects', 'retries', 'maxRetryAfter', 'encoding'] as const),
  ...(['tier', 'siteTiers', 'minQuality', 'requestsPerHost', 'allowPrivate', 'publicOnly'] as const),
  ...(['waitFor', 'actions', 'js', 'scroll', 'captureJson', 'delay', 'ignoreRobots'] as const),
];
const RULES = [
  ...(['limit', 'depth', 'include', 'exclude', 'scope', 'subdomains', 'regexes', 'pdfs', 'documents'] as const),
  ...(['sitemaps', 'order', 'query', 'concurrency'] as const),
];
/** Any other header may hold a credential. */
const HARMLESS_HEADER = /^(user-agent|accept(-\w+)?)$/;

type Handlers = Record<string, HandlerSpec>;

/** What a crawl is. A detached one keeps it until it is collected. */
export interface Brief {
  /** Without passwords. */
  start: string[];
  rules: Pick<CrawlRules, (typeof RULES)[number]>;
  /** The folders that are in scope before any page has landed. */
  folders: string[];
  handlers: Record<string, Omit<HandlerSpec, 'handle' | 'export'>>;
  /** Whether it has, or may have, credentials. */
  isPersonal: boolean;
  /** For whoever collects it. */
  notes?: object;
}

/** How its pages are got. This is removed as soon as the crawl ends. */
export interface Secrets {
  options: Pick<Fetcher['options'], (typeof ACCESS)[number]>;
  proxies: string[];
  /** The start URLs that hold a password. */
  named: string[];
}

/** What a worker's operator has set and allowed. */
export interface Permissions
  extends Pick<AccessOptions, 'allowPrivate' | 'proxy' | 'proxyFile' | 'browserPath' | 'cdp'> {
  /** The handlers of the spiders that it has loaded, by the spider's name. */
  spiders?: Map<string, Handlers>;
}

const pick = <From extends object, Name extends keyof From>(from: From, names: Name[]): Pick<From, Name> =>
  Object.fromEntries(names.map((name) => [name, from[name]])) as Pick<From, Name>;

export async function briefOf(crawl: SettledPlan, fetcher: Fetcher, more: Partial<Brief> = {}) {
  const { options: plan, reader } = fetcher;
  if (plan.wait)
    throw usageError(
      `${option('wait')} needs a window, which workers lack. Use \`sitesift login\`, then ${option('session')}.`,
    );
  if (plan.offline || plan.cache === 'offline')
    throw usageError(`${option('offline')} fetches nothing, so it needs no ${option('redis')}.`);
  const { headers, proxies, requestsPerHost } = reader.client.options;
  const handlers = Object.entries(crawl.handlers).map(([name, { module, spider, options, takes }]) => [
    name,
    { module, spider, takes, options: module === undefined ? undefined : options },
  ]);
  const secrets: Secrets = {
    // The client's headers hold the cookies that were given, and the user agent of a saved session.
    options: pick({ ...plan, headers, requestsPerHost }, ACCESS),
    proxies: proxies.map(({ href }) => href),
    named: fetcher.urlsWithPasswords,
  };
  const start = crawl.start.map((one) => redactUrl(parseWebUrl(typeof one === 'string' ? one : one.url).href));
  const isPersonal =
    Object.keys(headers).some((name) => !HARMLESS_HEADER.test(name)) ||
    Boolean(plan.session ?? plan.cookieFile ?? plan.js ?? plan.actions?.length) ||
    proxies.length + secrets.named.length > 0 ||
    start.some((url) => url.includes('?'));
  const rules = pick(crawl, RULES);
  const brief: Brief = { start, rules, folders: [], handlers: Object.fromEntries(handlers), isPersonal, ...more };
  return { brief, secrets };
}

/** Gives the proxy by the address that was checked. A certificate does the same for an https proxy. */
async function publicProxy(proxy: string): Promise<string> {
  const url = new URL(proxy);
  const found = await lookup(url.hostname.replace(/^\[|\]$/g, ''), { all: true }).catch(() => []);
  const [first] = found.toSorted((a, b) => a.family - b.family);
  if (!first) throw new Error(`it cannot find the proxy ${url.hostname}`);
  if (found.some(({ address }) => isPrivateAddress(address)))
    throw new Error(`the proxy ${url.host} is a private address. Start it with --allow-private`);
  if (url.protocol !== 'https:') url.hostname = first.family === 6 ? `[${first.address}]` : first.address;
  return url.href;
}

/** A crawl can narrow what the operator allows, and never widen it. Throws the reason to refuse the crawl. */
export async function accessFor({ options, proxies }: Secrets, permissions: Permissions): Promise<Fetcher['options']> {
  const { allowPrivate = false, proxy, proxyFile, browserPath, cdp } = permissions;
  const theirs = allowPrivate ? proxies : await Promise.all(proxies.map(publicProxy));
  return {
    ...pick(options, ACCESS),
    ...(theirs.length > 0 ? { proxy: theirs } : { proxy, proxyFile }),
    ...{ browserPath, cdp },
    allowPrivate: allowPrivate && options.allowPrivate === true,
    publicOnly: !allowPrivate || options.publicOnly === true,
  };
}

/** The rules alone, whatever else the brief holds. */
export const rulesOf = ({ rules }: Brief): Brief['rules'] => pick(rules, RULES);

/** Stands in for a handler that only the starter has. */
const sendPage: Handler = ({ response }) => ({ result: response });

/** Only sitesift's own handlers and the operator's spiders are run. Throws the reason to refuse the crawl. */
export function handlersFor({ handlers }: Brief, { spiders }: Permissions): Handlers {
  const specs = Object.entries(handlers).map(([name, { module, spider, options, takes }]): [string, HandlerSpec] => {
    if (spider !== undefined) {
      const loaded = spiders?.get(spider);
      if (!loaded) throw new Error(`it has no spider named "${spider}". Start it with --spider FILE`);
      if (!Object.hasOwn(loaded, name)) throw new Error(`its spider "${spider}" has no handler named "${name}"`);
      return [name, { ...loaded[name], takes }];
    }
    if (module === undefined) return [name, { handle: sendPage, runsOnce: true, takes }];
    if (!isOwnModule(module) || !existsSync(moduleUrl(module)))
      throw new Error('it loads no module that a crawl names');
    return [name, { module, options }];
  });
  return Object.fromEntries(specs);
}
