import { isWebUrl, parseWebUrl, redactUrl, SitesiftError, tryParseUrl } from '../core/index.js';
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
  return new URL(redactUrl(next.href));
}

/** Applies the private-address rule to one hop. Returns whether this hop, and so the next, may be private. */
export async function admit(
  url: URL,
  wasPrivate: boolean,
  isProxied: boolean,
  { options, hosts }: ClientState,
): Promise<boolean> {
  if (options.allowPrivate) return true;
  const isPrivate = await hosts.of(url).isPrivate();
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
  !options.publicOnly && (await hosts.of(named).isPrivate()) === true;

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

/** Sends a request and follows its redirects, deciding afresh at each hop what may go there. */
export async function exchange(
  request: HttpRequest,
  state: ClientState,
  { signal, proxy: chosenProxy }: { signal: AbortSignal; proxy?: URL },
): Promise<{ url: URL; reply: Reply; redirects: Redirect[] }> {
  const { options, cookies } = state;
  const redirects: Redirect[] = [];
  let url = new URL(redactUrl(parseWebUrl(String(request.url)).href));
  let { method = 'GET', body } = request;
  let mayBePrivate = await startsPrivate(namedUrlOf(request), state);

  for (;;) {
    const proxy = chosenProxy ?? proxyFromEnvironment(url);
    mayBePrivate = await admit(url, mayBePrivate, proxy !== undefined, state);
    const headers: Record<string, string> = { ...DEFAULT_HEADERS, ...headersFor(url, request, state) };
    const cookie = [headers.cookie, await cookies.headerFor(url)].filter(Boolean).join('; ');
    if (cookie) headers.cookie = cookie;
    if (body === undefined && request.body !== undefined) delete headers['content-type'];

    const from = url;
    const reply = await (request.transport ?? state.transportFor(url))({
      url,
      method,
      headers,
      body,
      proxy,
      mayBePrivate,
      signal,
    }).catch((error) => {
      throw networkError(error, from, proxy);
    });
    await cookies.store(url, reply.setCookies);
    const next = redirectTarget(reply, url);
    if (!next || (await request.follows?.(next)) === false) return { url, reply, redirects };

    // A short body is read to its end, which keeps the connection for the next hop.
    if (Number(reply.headers['content-length']) < 65_536) reply.body.resume();
    else reply.body.destroy();
    redirects.push({ url: url.href, status: reply.status });
    if (redirects.length > options.maxRedirects) throw tooManyRedirects(redirects, next);
    if (reply.status === 303 ? method !== 'HEAD' : reply.status <= 302 && method === 'POST')
      [method, body] = ['GET', undefined];
    url = next;
  }
}

export function tooManyRedirects(redirects: Redirect[], next: URL): SitesiftError {
  const url = redirects[0]?.url;
  const isLoop = redirects.some((redirect) => redirect.url === next.href);
  const cause = isLoop
    ? 'redirects in a loop. It may need a cookie or a sign-in'
    : `redirects more than ${redirects.length - 1} times. Raise --max-redirects to follow it`;
  return new SitesiftError('TOO_MANY_REDIRECTS', `${url} ${cause}.`, { url });
}
