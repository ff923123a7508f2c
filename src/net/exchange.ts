import { isWebUrl, option, parseWebUrl, redactUrl, SitesiftError, tryParseUrl } from '../core/index.js';
import { privateAddressError } from './addresses.js';
import type { Cookies } from './cookies.js';
import { networkError } from './failures.js';
import { basicAuthorization, DEFAULT_HEADERS, normaliseHeaders, withoutCredentials } from './headers.js';
import type { Hosts } from './hosts.js';
import type { HttpRequest, Redirect } from './messages.js';
import type { SettledOptions } from './options.js';
import { proxyFromEnvironment } from './proxy.js';
import type { Reply, Transport } from './transport.js';

export interface ClientState {
  options: SettledOptions;
  hosts: Hosts;
  cookies: Cookies;
  transportFor(url: URL): Transport;
}

export const namedUrlOf = ({ url, namedUrl = url }: HttpRequest): URL => parseWebUrl(String(namedUrl));

const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);

function redirectTarget({ status, headers: { location } }: Reply, from: URL): URL | undefined {
  if (!REDIRECT_STATUSES.has(status) || !location) return undefined;
  // Header bytes arrive as Latin-1, but servers put UTF-8 in them.
  const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  const next = tryParseUrl(escaped, from);
  if (!next || !isWebUrl(next)) {
    const message = `${from.href} redirects to ${JSON.stringify(location.slice(0, 200))}, which is not an http or https URL.`;
    throw new SitesiftError('BAD_REDIRECT', message, { url: from.href, status });
  }
  next.hash ||= from.hash;
  return next;
}

/** Applies the private-address rule to one hop. Returns whether this hop, and so the next, may be private. */
export async function admit(
  url: URL,
  wasPrivate: boolean,
  isProxied: boolean,
  { options, hosts }: ClientState,
): Promise<boolean> {
  if (options.allowPrivate) return true;
  const isPrivate = await hosts.isPrivate(url);
  if (isPrivate && !wasPrivate) throw privateAddressError(url.host);
  if (isPrivate === undefined && isProxied && options.publicOnly) {
    throw new SitesiftError(
      'HOST_NOT_FOUND',
      `Could not find the host ${url.hostname}, so cannot tell whether it is public.`,
    );
  }
  return isPrivate === true;
}

/** Whether a request's first hop may be private, which it may if the user named a private address. */
export const startsPrivate = async (named: URL, { options, hosts }: ClientState): Promise<boolean> =>
  !options.publicOnly && (await hosts.isPrivate(named)) === true;

/** The headers that a caller set for one hop. Any that may be a key stay with the origin that they were given for. */
export function headersFor(url: URL, request: HttpRequest, { options }: ClientState): Record<string, string> {
  const start = parseWebUrl(String(request.url));
  const named = namedUrlOf(request);
  const callersHeaders = { ...basicAuthorization(named), ...options.headers };
  const ownHeaders = normaliseHeaders(request.headers);
  return {
    ...(url.origin === start.origin ? ownHeaders : withoutCredentials(ownHeaders)),
    ...(url.origin === named.origin ? callersHeaders : withoutCredentials(callersHeaders)),
  };
}

/** One request and its redirects. What may go to each hop is decided afresh there. */
export class Exchange {
  readonly redirects: Redirect[] = [];
  url: URL;
  #method: string;
  #body: HttpRequest['body'];
  #mayBePrivate?: boolean;

  constructor(
    private readonly request: HttpRequest,
    private readonly state: ClientState,
    private readonly route: { signal: AbortSignal; proxy?: URL },
  ) {
    this.url = new URL(redactUrl(parseWebUrl(String(request.url)).href));
    this.#method = request.method ?? 'GET';
    this.#body = request.body;
  }

  /** The first reply from here on that is no redirect, or whose redirect the request does not follow. */
  async send(): Promise<Reply> {
    for (;;) {
      const reply = await this.#sendOne();
      const next = redirectTarget(reply, this.url);
      if (!next || !(await this.moveTo(next, reply.status))) return reply;
      // A short body is read to its end, which keeps the connection for the next hop.
      if (Number(reply.headers['content-length']) < 65_536) reply.body.resume();
      else reply.body.destroy();
    }
  }

  /** Makes `target` the next hop, unless the request declines. `status` is that of the answer which leads there. */
  async moveTo(target: URL, status: number): Promise<boolean> {
    const next = new URL(redactUrl(target.href));
    if ((await this.request.follows?.(next)) === false) return false;
    this.redirects.push({ url: this.url.href, status });
    if (this.redirects.length > this.state.options.maxRedirects) throw tooManyRedirects(this.redirects, next);
    const becomesGet =
      status === 303 || status < 300 ? this.#method !== 'HEAD' : status <= 302 && this.#method === 'POST';
    if (becomesGet) [this.#method, this.#body] = ['GET', undefined];
    this.url = next;
    return true;
  }

  async #sendOne(): Promise<Reply> {
    const { url, request, state } = this;
    const proxy = this.route.proxy ?? proxyFromEnvironment(url);
    const wasPrivate = this.#mayBePrivate ?? (await startsPrivate(namedUrlOf(request), state));
    const mayBePrivate = await admit(url, wasPrivate, proxy !== undefined, state);
    this.#mayBePrivate = mayBePrivate;
    const headers: Record<string, string> = { ...DEFAULT_HEADERS, ...headersFor(url, request, state) };
    const cookie = [headers.cookie, await state.cookies.headerFor(url)].filter(Boolean).join('; ');
    if (cookie) headers.cookie = cookie;
    if (this.#body === undefined && request.body !== undefined) delete headers['content-type'];

    const hop = {
      url,
      method: this.#method,
      headers,
      body: this.#body,
      proxy,
      mayBePrivate,
      signal: this.route.signal,
    };
    const reply = await (request.transport ?? state.transportFor(url))(hop).catch((error) => {
      throw networkError(error, url, proxy);
    });
    await state.cookies.store(url, reply.setCookies);
    return reply;
  }
}

export function tooManyRedirects(redirects: Redirect[], next: URL): SitesiftError {
  const url = redirects[0]?.url;
  const isLoop = redirects.some((redirect) => redirect.url === next.href);
  const cause = isLoop
    ? 'redirects in a loop. It may need a cookie or a sign-in'
    : `redirects more than ${redirects.length - 1} times. Raise ${option('maxRedirects')} to follow it`;
  return new SitesiftError('TOO_MANY_REDIRECTS', `${url} ${cause}.`, { url });
}
