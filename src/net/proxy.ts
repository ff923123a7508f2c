import ipaddr from 'ipaddr.js';
import { tryParseUrl, usageError } from '../core/index.js';
import { bareHost } from './addresses.js';

type Environment = Record<string, string | undefined>;

/** Vendors list proxies as `host:port:user:password`. */
const VENDOR_FORM = /^(\w+:\/\/)?([\w.-]+:\d+):([^:@]+):(.+)$/;

function parseProxy(given: string): URL {
  const text = given.replace(
    VENDOR_FORM,
    (_, scheme = '', host, user, password) =>
      `${scheme}${encodeURIComponent(user)}:${encodeURIComponent(password)}@${host}`,
  );
  const url = tryParseUrl((text.includes('://') ? text : `http://${text}`).replace(/^socks(5h)?:/, 'socks5:'));
  if (url?.hostname && /^(https?|socks5):$/.test(url.protocol)) return url;
  throw usageError(
    `"${text.replace(/^(\w+:\/\/)?.*@/s, '$1').slice(0, 100)}" is not a proxy. Write it like http://host:8080 or socks5://host:1080.`,
  );
}

/** One text may list several, with commas between them. A comma in a password is no such comma. */
export const parseProxies = (given: string | string[] = []): URL[] =>
  [given]
    .flat()
    .flatMap((text) => text.split(/,(?<=:\d{1,5}\/?\s{0,9},)|,(?=\s{0,9}\w{1,9}:\/\/)/))
    .map((text) => text.trim())
    .filter(Boolean)
    .map(parseProxy);

function isExempt(url: URL, entry: string): boolean {
  const host = bareHost(url.hostname);
  if (entry === '*' || entry === host) return true;
  if (ipaddr.isValidCIDR(entry)) {
    const range = ipaddr.parseCIDR(entry);
    return ipaddr.isValid(host) && ipaddr.parse(host).kind() === range[0].kind() && ipaddr.parse(host).match(range);
  }
  const [, name = '', port] = /^(?:\*?\.)?(.*?)(?::(\d+))?$/.exec(entry) ?? [];
  const isPort = !port || port === (url.port || (url.protocol === 'https:' ? '443' : '80'));
  return isPort && (url.hostname === name || url.hostname.endsWith(`.${name}`));
}

/** The proxy that the usual variables name for a URL: `https_proxy`, `http_proxy`, `all_proxy` and `no_proxy`. */
export function proxyFromEnvironment(url: URL, env: Environment = process.env): URL | undefined {
  const read = (name: string): string | undefined => env[name] || env[name.toUpperCase()];
  const proxy = read(`${url.protocol.slice(0, -1)}_proxy`) || read('all_proxy');
  if (!proxy) return undefined;
  const exemptions =
    read('no_proxy')
      ?.toLowerCase()
      .match(/[^\s,]+/g) ?? [];
  return exemptions.some((entry) => isExempt(url, entry)) ? undefined : parseProxy(proxy);
}
