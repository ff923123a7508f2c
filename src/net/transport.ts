import type { Readable } from 'node:stream';
import type { Dispatcher } from 'undici';
import { publicLookup } from './addresses.js';
import type { Route } from './dial.js';

/** Header names are in lower case. */
export type HeaderMap = Record<string, string | undefined>;

/** One request on the wire, with nothing left to decide. */
export interface Hop extends Route {
  url: URL;
  method: string;
  headers: Record<string, string>;
  body?: string | Uint8Array;
  signal: AbortSignal;
}

export interface Reply {
  status: number;
  headers: HeaderMap;
  setCookies: string[];
  /** Still compressed, if the headers say so. */
  body: Readable;
}

/** Sends one request and follows no redirect. */
export type Transport = (hop: Hop) => Promise<Reply>;

// Shared by all clients, so that separate calls reuse connections. Idle ones do not keep the process alive.
const dispatchers = new Map<string, Promise<Dispatcher>>();

async function createDispatcher(route: Route): Promise<Dispatcher> {
  const { proxy, mayBePrivate } = route;
  // The client's one deadline covers the whole exchange.
  const common = { headersTimeout: 0, bodyTimeout: 0, maxHeaderSize: 256 * 1024 };
  if (!proxy) {
    // All of undici, with its fetch, WebSocket and mocks, takes nearly three times as long to load.
    const [{ default: Agent }, { default: request }] = await Promise.all([
      import('undici/lib/dispatcher/agent.js'),
      import('undici/lib/api/api-request.js'),
    ]);
    const connect = { timeout: 0, autoSelectFamily: true, ...(!mayBePrivate && { lookup: publicLookup }) };
    return Object.assign(new Agent({ ...common, connect }), { request });
  }
  const { Agent, buildConnector, ProxyAgent } = await import('undici');
  if (proxy.protocol !== 'socks5:') return new ProxyAgent({ ...common, uri: proxy.href, proxyTunnel: false });

  const { dial } = await import('./dial.js');
  const secure = buildConnector({ timeout: 0 });
  return new Agent({
    ...common,
    connect: (target, done) =>
      dial(new URL(`${target.protocol}//${target.host}`), route).then(
        (socket) =>
          target.protocol === 'https:' ? secure({ ...target, httpSocket: socket }, done) : done(null, socket),
        (error) => done(error, null),
      ),
  });
}

function dispatcherFor({ proxy, mayBePrivate }: Route): Promise<Dispatcher> {
  const key = proxy?.href ?? String(mayBePrivate);
  const dispatcher = dispatchers.get(key) ?? createDispatcher({ proxy, mayBePrivate });
  dispatchers.set(key, dispatcher);
  return dispatcher;
}

export const plainTransport: Transport = async (hop) => {
  const { url, method, body, signal } = hop;
  const dispatcher = await dispatcherFor(hop);
  const reply = await dispatcher.request({
    origin: url.origin,
    path: url.pathname + url.search,
    method,
    headers: hop.headers,
    body,
    signal,
  });
  const { 'set-cookie': setCookies = [], ...rest } = reply.headers;
  const headers = Object.fromEntries(
    Object.entries(rest).map(([name, value]) => [
      name,
      Array.isArray(value) ? (name === 'location' ? value[0] : value.join(', ')) : value,
    ]),
  );
  // A body that is abandoned must not take the process down. Whoever reads it still sees the error.
  reply.body.on('error', () => undefined);
  return { status: reply.statusCode, headers, setCookies: [setCookies].flat(), body: reply.body };
};

/** Sends a request as Chrome would. Its native package loads on first use. */
export const impersonatingTransport: Transport = async (hop) => (await import('./impersonate.js')).sendAsChrome(hop);
