import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, parseWebUrl, redactUrl, throwIfAborted } from '../core/index.js';
import { collect, decompress, limitSize, tooLargeError } from './body.js';
import { Cookies } from './cookies.js';
import { type ClientState, Exchange } from './exchange.js';
import { networkError, timeoutError } from './failures.js';
import { Hosts } from './hosts.js';
import type { HttpRequest, HttpResponse } from './messages.js';
import { type FetchOptions, type SettledOptions, settleOptions } from './options.js';
import { LocalPacer, type Pacer } from './pacer.js';
import { ProxyPool } from './proxy-pool.js';
import { backOffMs, isSafeMethod, judgeAnswer } from './retry.js';
import { plainTransport, type Transport } from './transport.js';

/** Reads a response while its body is still arriving. It is called again if the request is retried. */
export type Consumer<T> = (
  response: HttpResponse<AsyncIterable<Uint8Array>>,
  /** Goes on to `next` as after a redirect, or gives `otherwise` if the request does not follow there. */
  goOn: (next: URL, otherwise: T) => Promise<T>,
) => Promise<T>;

/** One try at a request. */
export interface Try {
  proxy?: URL;
  signal?: AbortSignal;
  /** Looks at a response before its body is read. True means that it will be asked for again, so drop it. */
  isRetried(response: Pick<HttpResponse, 'status' | 'headers'>): boolean;
}

/** What the clients of several sessions have in common. */
interface Shared {
  hosts: Hosts;
  pacer: Pacer;
  proxies: ProxyPool;
  transportFor(url: URL): Transport;
}

const PROXY_FAULTS = new Set(['PROXY_ERROR', 'TIMEOUT', 'CONNECTION_LOST']);

/** The one HTTP client. Any status is a response; only the lack of one is an error. */
export class HttpClient implements ClientState {
  readonly options: SettledOptions;
  readonly hosts: Hosts;
  pacer: Pacer;
  readonly proxies: ProxyPool;
  readonly transportFor: Shared['transportFor'];
  readonly #joinedSignals = new WeakMap<AbortSignal, AbortSignal>();

  /** The client of a named `session` keeps to one proxy. */
  constructor(
    options: FetchOptions = {},
    readonly cookies = new Cookies(),
    shared: Partial<Shared> = {},
    private readonly session?: string,
  ) {
    this.options = settleOptions(options);
    this.hosts = shared.hosts ?? new Hosts();
    this.pacer = shared.pacer ?? options.pacer ?? new LocalPacer(this.options.requestsPerHost);
    this.proxies = shared.proxies ?? new ProxyPool(this.options.proxies);
    this.transportFor = shared.transportFor ?? (() => plainTransport);
  }

  fetch(request: HttpRequest): Promise<HttpResponse> {
    return this.stream<HttpResponse>(request, async (head, goOn) => {
      const response = { ...head, body: await collect(head.body) };
      const next = request.refreshOf?.(response);
      if (!next) return response;
      // One that is not followed must not pass for the page.
      return goOn(next, { ...response, status: 302, headers: { ...response.headers, location: next.href } });
    });
  }

  stream<T>(request: HttpRequest, consume: Consumer<T>): Promise<T> {
    return this.persist(request, (one) =>
      this.#attempt<T>(request, one, async (response, goOn) =>
        one.isRetried(response) ? (undefined as T) : consume(response, goOn),
      ),
    );
  }

  /** Runs tries until one will do, each in its turn at the host. Pages that a browser loads go through it too. */
  async persist<T>(request: HttpRequest, run: (one: Try) => Promise<T | undefined>): Promise<T> {
    const { host } = parseWebUrl(String(request.url));
    const signal = this.#signalFor(request);
    const isRepeatable = isSafeMethod(request.method);
    let retriesLeft = request.retries ?? this.options.retries;
    let spareProxies = this.options.proxies.length - 1;

    try {
      for (let retry = 0; ; retry++) {
        const turn = request.isUnpaced ? undefined : await this.pacer.turn(host, request.gapMs ?? 0, signal);
        const proxy = this.proxies.pick(this.session);
        let waitMs: number | undefined;
        let pauseMs: number | undefined;
        const changesProxy = (): boolean => proxy !== undefined && this.proxies.rest(proxy) && spareProxies-- > 0;
        const isRetried: Try['isRetried'] = ({ status, headers }) => {
          if (status === 407 && changesProxy()) waitMs = 0;
          else {
            const verdict = judgeAnswer({ status, headers }, request.method, retry, this.options.maxRetryAfterMs);
            pauseMs = verdict.pauseMs;
            if (verdict.waitMs !== undefined && retriesLeft-- > 0) waitMs = verdict.waitMs;
          }
          return waitMs !== undefined;
        };
        try {
          const value = await run({ proxy, signal, isRetried });
          if (waitMs === undefined) return value as T;
        } catch (error) {
          throwIfAborted(signal);
          const code = codeOf(error) ?? '';
          // A time-out rests the proxy, but is not sat out again with each of the others.
          const hasSpare = PROXY_FAULTS.has(code) && changesProxy();
          if (hasSpare && code === 'PROXY_ERROR') waitMs = 0;
          else if (isRepeatable && (hasSpare || code === 'CONNECTION_LOST') && retriesLeft-- > 0)
            waitMs = backOffMs(retry);
          else throw error;
        } finally {
          await turn?.done(pauseMs);
        }
        await sleep(waitMs, undefined, { signal });
      }
    } catch (error) {
      throwIfAborted(signal);
      throw error;
    }
  }

  /** A crawl's requests share a signal. It is joined once, since Node 20 keeps a record of every join on its sources. */
  #signalFor({ signal }: HttpRequest): AbortSignal | undefined {
    const own = this.options.signal;
    if (!signal || !own) return signal ?? own;
    const joined = this.#joinedSignals.get(signal) ?? AbortSignal.any([signal, own]);
    setMaxListeners(0, joined);
    this.#joinedSignals.set(signal, joined);
    return joined;
  }

  /** One try, under one deadline that covers redirects and the body. */
  async #attempt<T>(request: HttpRequest, { signal: outer, proxy }: Try, consume: Consumer<T>): Promise<T> {
    throwIfAborted(outer);
    const { timeoutMs } = this.options;
    const maxBytes = request.maxBytes ?? this.options.maxBytes;
    const controller = new AbortController();
    const abort = (): void => controller.abort(timeoutError(redactUrl(String(request.url)), timeoutMs));
    const timer = setTimeout(abort, timeoutMs);
    outer?.addEventListener('abort', abort);
    // Name look-ups and connecting cannot be interrupted, so the deadline must not wait for them.
    const deadline = new Promise<never>((_, reject) =>
      controller.signal.addEventListener('abort', () => reject(controller.signal.reason)),
    );

    const exchange = new Exchange(request, this, { signal: controller.signal, proxy });
    const work = async (): Promise<T> => {
      const reply = await exchange.send();
      const { url, redirects } = exchange;
      const { status, headers } = reply;
      async function* body(): AsyncGenerator<Uint8Array> {
        if (request.method !== 'HEAD' && Number(headers['content-length']) > maxBytes)
          throw tooLargeError(url.href, maxBytes);
        try {
          yield* limitSize(decompress(reply.body, headers['content-encoding']), maxBytes, url.href);
        } catch (error) {
          throw networkError(error, url, undefined);
        }
      }
      try {
        return await consume({ url: url.href, status, headers, redirects, body: body() }, async (next, otherwise) =>
          (await exchange.moveTo(next, status)) ? work() : otherwise,
        );
      } finally {
        reply.body.destroy();
      }
    };
    try {
      return await Promise.race([deadline, work()]);
    } catch (error) {
      controller.abort(error);
      throw error;
    } finally {
      clearTimeout(timer);
      outer?.removeEventListener('abort', abort);
    }
  }
}
