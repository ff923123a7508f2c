import { once } from 'node:events';
import { type RequestOptions, request as requestHttp } from 'node:http';
import { request as requestHttps } from 'node:https';
import { connect, type Socket } from 'node:net';
import { percentDecode } from '../core/index.js';
import { bareHost, publicLookup } from './addresses.js';
import { basicAuthorization } from './headers.js';

/** The way to a host. */
export interface Route {
  proxy?: URL;
  /** When false, a direct connection must not go to a private address. */
  mayBePrivate: boolean;
}

const portOf = ({ port, protocol }: URL): number =>
  Number(port) || (protocol === 'https:' ? 443 : protocol === 'socks5:' ? 1080 : 80);

/** Starts a request to an HTTP proxy, with the proxy's credentials. Headers are names and values in turn. */
export function askProxy(proxy: URL, headers: string[], options: RequestOptions) {
  const { authorization } = basicAuthorization(proxy);
  return (proxy.protocol === 'https:' ? requestHttps : requestHttp)({
    ...options,
    host: bareHost(proxy.hostname),
    port: portOf(proxy),
    headers: authorization ? [...headers, 'Proxy-Authorization', authorization] : headers,
  });
}

async function tunnel(url: URL, proxy: URL): Promise<Socket> {
  const path = `${url.hostname}:${portOf(url)}`;
  const request = askProxy(proxy, ['Host', path], { method: 'CONNECT', path, agent: false }).end();
  const [{ statusCode }, socket, head] = await once(request, 'connect');
  if (statusCode !== 200) {
    socket.destroy();
    throw new Error(`it answered ${statusCode}${statusCode === 407 ? '. Check its user name and password' : ''}`);
  }
  if (head.length > 0) socket.unshift(head);
  return socket;
}

async function throughSocks(url: URL, proxy: URL): Promise<Socket> {
  const { SocksClient } = await import('socks');
  const connection = await SocksClient.createConnection({
    command: 'connect',
    proxy: {
      type: 5,
      host: bareHost(proxy.hostname),
      port: portOf(proxy),
      ...(proxy.username && { userId: percentDecode(proxy.username), password: percentDecode(proxy.password) }),
    },
    destination: { host: bareHost(url.hostname), port: portOf(url) },
    // The package's error carries these options, password included, so only its words are passed on.
  }).catch(({ message }: Error) => Promise.reject(new Error(message)));
  return connection.socket;
}

/** Opens a plain connection to a URL's host and port. */
export async function dial(url: URL, { proxy, mayBePrivate }: Route): Promise<Socket> {
  if (proxy) return proxy.protocol === 'socks5:' ? throughSocks(url, proxy) : tunnel(url, proxy);
  const socket = connect({
    host: bareHost(url.hostname),
    port: portOf(url),
    noDelay: true,
    autoSelectFamily: true,
    ...(!mayBePrivate && { lookup: publicLookup }),
  });
  await once(socket.unref(), 'connect');
  return socket;
}
