import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { Agent, type ClientRequest, createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { type Duplex, pipeline } from 'node:stream';
import type { SitesiftError } from '../core/index.js';
import { publicLookup } from './addresses.js';
import { askProxy, dial, type Route } from './dial.js';
import { networkError } from './failures.js';
import { basicAuthorization } from './headers.js';

const MAX_FAILURES = 200;
const MAX_HEADER_BYTES = 256 * 1024;
const ASK_FOR_KEY = 'HTTP/1.1 407 Proxy Authentication Required\r\nProxy-Authenticate: Basic realm="sitesift"\r\n';

const withoutProxyHeaders = (raw: string[]): string[] =>
  raw.filter((_, index) => !/^proxy-/i.test(raw[index - (index % 2)] ?? ''));

/**
 * A proxy on this machine, for clients that open their own connections. It sees every hop and subresource, asks
 * `routeTo` whether and how each may be reached, and connects to the address that it checked.
 * It never keeps the process alive.
 */
export class Guard {
  readonly #server = createServer({ maxHeaderSize: MAX_HEADER_BYTES, requestTimeout: 0 });
  readonly #sockets = new Set<Duplex>();
  readonly #failures = new Map<string, SitesiftError>();
  // Apart, so that a connection opened without the check is never reused under it.
  readonly #anyAddress = new Agent({ keepAlive: true });
  readonly #publicAddress = new Agent({ keepAlive: true, lookup: publicLookup });
  readonly url = new URL('http://127.0.0.1');

  private constructor(private readonly routeTo: (url: URL) => Promise<Route>) {}

  /** A guard that holds another proxy's credentials `isLocked`, so that other users of the machine cannot borrow them. */
  static async start(routeTo: (url: URL) => Promise<Route>, isLocked = false): Promise<Guard> {
    const guard = new Guard(routeTo);
    await guard.#listen();
    if (isLocked) Object.assign(guard.url, { username: 'sitesift', password: randomBytes(16).toString('hex') });
    return guard;
  }

  /** Why the last connection to a URL's host failed. The client itself only sees it close. */
  failureAt({ origin }: URL): SitesiftError | undefined {
    return this.#failures.get(origin);
  }

  close(): void {
    this.#server.close();
    for (const socket of this.#sockets) socket.destroy();
    this.#anyAddress.destroy();
    this.#publicAddress.destroy();
  }

  async #listen(): Promise<void> {
    this.#server
      .on('connection', (socket) => this.#track(socket))
      .on('connect', (incoming, client, head) =>
        this.#serve(incoming, `https://${incoming.url}`, (url, route) => this.#tunnel(url, route, client, head)),
      )
      .on('request', (incoming, outgoing) =>
        this.#serve(incoming, incoming.url ?? '', (url, route) => this.#forward(url, route, incoming, outgoing)),
      );
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    this.url.port = String((this.#server.unref().address() as AddressInfo).port);
  }

  #track(socket: Socket): Socket {
    this.#sockets.add(socket);
    return socket
      .unref()
      .on('error', () => undefined)
      .on('close', () => this.#sockets.delete(socket));
  }

  async #serve(incoming: IncomingMessage, target: string, carry: (url: URL, route: Route) => Promise<void>) {
    const key = basicAuthorization(this.url).authorization;
    if (key && incoming.headers['proxy-authorization'] !== key)
      return void incoming.socket.end(`${ASK_FOR_KEY}Connection: close\r\nContent-Length: 0\r\n\r\n`);
    if (!URL.canParse(target)) return void incoming.socket.destroy();
    const url = new URL(target);
    let route: Route | undefined;
    try {
      route = await this.routeTo(url);
      await carry(url, route);
      this.#failures.delete(url.origin);
    } catch (error) {
      if (incoming.socket.destroyed) return;
      if (this.#failures.size >= MAX_FAILURES) this.#failures.clear();
      this.#failures.set(url.origin, networkError(error, url, route?.proxy));
      incoming.socket.destroy();
    }
  }

  async #tunnel(url: URL, route: Route, client: Duplex, head: Buffer): Promise<void> {
    const server = this.#track(await dial(url, route));
    if (client.destroyed) return void server.destroy();
    client.write('HTTP/1.1 200 Connection Established\r\n\r\n');
    server.write(head);
    client.on('close', () => server.destroy()).pipe(server);
    pipeline(server, client, () => undefined);
  }

  async #send(url: URL, route: Route, { method, rawHeaders }: IncomingMessage): Promise<ClientRequest> {
    const headers = withoutProxyHeaders(rawHeaders);
    const common = { method, maxHeaderSize: MAX_HEADER_BYTES };
    if (!route.proxy)
      return request(url, { ...common, headers, agent: route.mayBePrivate ? this.#anyAddress : this.#publicAddress });
    // Many HTTP proxies tunnel only to port 443, so they get the request itself.
    if (route.proxy.protocol !== 'socks5:') return askProxy(route.proxy, headers, { ...common, path: url.href });
    const socket = this.#track(await dial(url, route));
    return request(url, { ...common, headers, createConnection: () => socket });
  }

  async #forward(url: URL, route: Route, incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    const onward = (await this.#send(url, route, incoming)).on('error', () => undefined);
    outgoing.on('close', () => outgoing.writableFinished || onward.destroy());
    const [answer] = (await once(incoming.pipe(onward), 'response')) as [IncomingMessage];
    if (answer.statusCode === 407 && route.proxy) {
      answer.destroy();
      throw new Error('it answered 407. Check its user name and password');
    }
    outgoing.sendDate = false;
    outgoing.writeHead(answer.statusCode ?? 502, withoutProxyHeaders(answer.rawHeaders)).flushHeaders();
    pipeline(answer, outgoing, () => undefined);
  }
}
