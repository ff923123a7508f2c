import { lookup } from 'node:dns/promises';
import { existsSync } from 'node:fs';
import { option, usageError } from '../../core/index.js';
import type { Fetcher } from '../../fetch/index.js';
import { isPrivateAddress } from '../../net/index.js';
import type { AccessOptions } from '../../read/index.js';
import { type HandlerSpec, isOwnModule, moduleUrl } from '../handlers/handler.js';

/** The options that a crawl may set on a worker. None names a file, a program or an address. */
const SHARED = [
  ...(['headers', 'cookies', 'userAgent', 'timeout', 'maxBytes', 'maxRedirects', 'maxRetryAfter', 'encoding'] as const),
  ...(['tier', 'siteTiers', 'minQuality', 'requestsPerHost', 'allowPrivate', 'publicOnly'] as const),
  ...(['waitFor', 'actions', 'js', 'scroll', 'captureJson'] as const),
];

type Handlers = Record<string, HandlerSpec>;

/** What a worker must know of a crawl before its first page. */
export interface Brief {
  options: Pick<AccessOptions, (typeof SHARED)[number]>;
  proxies: string[];
  handlers: Record<string, Pick<HandlerSpec, 'module' | 'spider' | 'options'>>;
}

/** What a worker's operator has set and allowed. */
export interface Permissions
  extends Pick<AccessOptions, 'allowPrivate' | 'proxy' | 'proxyFile' | 'browserPath' | 'cdp'> {
  /** The handlers of the spiders that it has loaded, by the spider's name. */
  spiders?: Map<string, Handlers>;
}

const sharedOf = (options: AccessOptions): Brief['options'] =>
  Object.fromEntries(SHARED.map((name) => [name, options[name]]));

export function briefOf({ options: plan, reader }: Fetcher, handlers: Handlers): Brief {
  if (plan.wait)
    throw usageError(
      `${option('wait')} needs a window, which workers lack. Use \`sitesift login\`, then ${option('session')}.`,
    );
  if (plan.offline || plan.cache === 'offline')
    throw usageError(`${option('offline')} fetches nothing, so it needs no ${option('redis')}.`);
  const { headers, proxies, requestsPerHost } = reader.client.options;
  const entries = Object.entries(handlers).map(([name, { module, spider, options }]) => [
    name,
    { module, spider, options: module === undefined ? undefined : options },
  ]);
  return {
    // The client's headers hold the user agent of a saved session too.
    options: sharedOf({ ...plan, headers, cookies: undefined, requestsPerHost }),
    proxies: proxies.map(({ href }) => href),
    handlers: Object.fromEntries(entries),
  };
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
export async function accessFor({ options, proxies }: Brief, permissions: Permissions): Promise<AccessOptions> {
  const { allowPrivate = false, proxy, proxyFile, browserPath, cdp } = permissions;
  const theirs = allowPrivate ? proxies : await Promise.all(proxies.map(publicProxy));
  return {
    ...sharedOf(options),
    ...(theirs.length > 0 ? { proxy: theirs } : { proxy, proxyFile }),
    ...{ browserPath, cdp },
    allowPrivate: allowPrivate && options.allowPrivate === true,
    publicOnly: !allowPrivate || options.publicOnly === true,
  };
}

/**
 * Only sitesift's own handlers and the operator's spiders are run. One that is left out here runs on the starter.
 * Throws the reason to refuse the crawl.
 */
export function handlersFor({ handlers }: Brief, { spiders }: Permissions): Map<string, HandlerSpec> {
  const specs = new Map<string, HandlerSpec>();
  for (const [name, { module, spider, options }] of Object.entries(handlers)) {
    if (spider !== undefined) {
      const loaded = spiders?.get(spider);
      if (!loaded) throw new Error(`it has no spider named "${spider}". Start it with --spider FILE`);
      if (!Object.hasOwn(loaded, name)) throw new Error(`its spider "${spider}" has no handler named "${name}"`);
      specs.set(name, loaded[name] as HandlerSpec);
    } else if (module !== undefined) {
      if (!isOwnModule(module) || !existsSync(moduleUrl(module)))
        throw new Error('it loads no module that a crawl names');
      specs.set(name, { module, options });
    }
  }
  return specs;
}
