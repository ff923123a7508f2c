import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, parseWebUrl, redactUrl, throwIfAborted } from '../core/index.js';
import { collect, decompress, limitSize, tooLargeError } from './body.js';
import { Cookies } from './cookies.js';
import { type ClientState, exchange } from './exchange.js';
import { networkError, timeoutError } from './failures.js';
import { Hosts } from './hosts.js';
import type { HttpRequest, HttpResponse } from './messages.js';
import { type FetchOptions, type SettledOptions, settleOptions } from './options.js';
import { backOffMs, isTransientStatus, retryAfterMs } from './retry.js';

/** Reads a response while its body is still arriving. It is called again if the request is retried. */
export type Consumer<T> = (response: HttpResponse<AsyncIterable<Uint8Array>>) => Promise<T>;

/** The one HTTP client. Any status is a response; only the lack of one is an error. */
export class HttpClient implements ClientState {
  readonly options: SettledOptions;
  readonly hosts: Hosts;

  constructor(
    options: FetchOptions = {},
    readonly cookies = new Cookies(),
  ) {
    this.options = settleOptions(options);
    this.hosts = new Hosts(this.options.requestsPerHost);
  }

  fetch(request: HttpRequest): Promise<HttpResponse> {
    return this.stream(request, async (response) => ({ ...response, body: await collect(response.body) }));
  }

  async stream<T>(request: HttpRequest, consume: Consumer<T>): Promise<T> {
    const host = this.hosts.of(parseWebUrl(String(request.url)));
    const signals = [request.signal, this.options.signal].filter((signal) => signal !== undefined);
    const signal = signals.length > 1 ? AbortSignal.any(signals) : signals[0];
    const isRepeatable = /^(GET|HEAD)$/.test(request.method ?? 'GET');
    const retries = request.retries ?? this.options.retries;

    try {
      for (let retry = 0; ; retry++) {
        const result = await host.slots
          .run(async () => {
            await host.waitOutPause(signal);
            return this.#attempt(request, signal, async (response) => {
              const { status, headers } = response;
              const asked = status === 429 || status === 503 ? retryAfterMs(headers['retry-after']) : undefined;
              const isTooLong = (asked ?? 0) > this.options.maxRetryAfterMs;
              if (asked && !isTooLong) host.pause(asked);
              const retriesIt =
                retry < retries && !isTooLong && isTransientStatus(status) && (isRepeatable || status === 429);
              return retriesIt ? { waitMs: asked ?? backOffMs(retry) } : { value: await consume(response) };
            });
          })
          .catch((error) => {
            if (retry < retries && isRepeatable && codeOf(error) === 'CONNECTION_LOST')
              return { waitMs: backOffMs(retry) };
            throw error;
          });
        if ('value' in result) return result.value as T;
        await sleep(result.waitMs, undefined, { signal });
      }
    } catch (error) {
      throwIfAborted(signal);
      throw error;
    }
  }

  /** One try, under one deadline that covers redirects and the body. */
  async #attempt<T>(request: HttpRequest, outer: AbortSignal | undefined, consume: Consumer<T>): Promise<T> {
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

    const work = async (): Promise<T> => {
      const { url, reply, redirects } = await exchange(request, this, controller.signal);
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
        return await consume({ url: url.href, status, headers, redirects, body: body() });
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
