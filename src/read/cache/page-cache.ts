import {
  LIMITS,
  messageOf,
  option,
  parseWebUrl,
  redactUrl,
  SitesiftError,
  usageError,
  withoutFragment,
} from '../../core/index.js';
import { type FetchOptions, type HttpResponse, tooLargeError } from '../../net/index.js';
import { homePath } from '../../store/index.js';
import { decodeEntry, type Entry, encodeEntry } from './entry.js';
import { FileCache } from './file-cache.js';
import {
  conditionsFor,
  confirmHeaders,
  directive,
  freshForMs,
  holdsSecret,
  isStorable,
  storableHeaders,
  variesByAccept,
} from './policy.js';

const FORMAT = 'v1';

export interface CacheOptions {
  /** In MiB. Without it, or with 0, there is no cache. */
  cacheSize?: number;
  refresh?: boolean;
  offline?: boolean;
  /**
   * In place of those. `use`: take a stored page while its server calls it fresh, or confirms it. `refresh`: fetch
   * anew, and store. `offline`: take any stored page, and never fetch. `off`: neither read nor write.
   */
  cache?: 'use' | 'refresh' | 'offline' | 'off';
  maxCacheBytes?: number;
}

type Options = CacheOptions &
  Pick<FetchOptions, 'maxBytes' | 'proxy' | 'publicOnly' | 'allowPrivate'> & { onWarning?: (message: string) => void };

export interface CacheRequest {
  url: string;
  method: string;
  /** All that the caller set, with names in lower case. */
  headers: Record<string, string>;
  /** `http`, or a name for the way the page is rendered. What a browser made is served only offline. */
  variant: string;
  /** It goes with a session, cookies or other credentials, so it bypasses the cache. */
  isPersonal: boolean;
  /** The URL that the user named, when this one was found by following it. */
  namedUrl?: string | URL;
  /** The stored page has just proved not to be enough. */
  refresh?: boolean;
}

/** `cached` is set when the body came from the cache. Only `revalidated` took a request. */
export type CacheResponse<Response> = Response | (HttpResponse & { cached: 'fresh' | 'revalidated' | 'stale' });
type Send<Response> = (conditions: Record<string, string>) => Promise<Response>;

/** Any other header may be a key, or makes the answer a partial or conditional one. */
const SHAREABLE_HEADER = /^(accept(-[a-z]+)?|user-agent|cache-control|dnt)$/;

const isShareable = ({ url, method, headers, isPersonal }: CacheRequest): boolean =>
  method === 'GET' &&
  !isPersonal &&
  !holdsSecret(url) &&
  Object.keys(headers).every((name) => SHAREABLE_HEADER.test(name)) &&
  directive(headers, 'no-store') === undefined;

const fromEntry = ({ url, status, headers, redirects, body }: Entry): HttpResponse => ({
  url,
  status,
  headers,
  redirects,
  body,
});

/** The HTTP cache of one user. A fault in it costs a request, never the page. */
export class PageCache {
  readonly mode: NonNullable<CacheOptions['cache']>;
  readonly #files: FileCache;
  #hasWarned = false;

  constructor(private readonly options: Options = {}) {
    const { cache, cacheSize, refresh, offline, maxCacheBytes } = options;
    if (refresh && offline)
      throw usageError(`${option('refresh')} fetches and ${option('offline')} does not. Give one of them.`);
    this.mode = cache ?? (offline ? 'offline' : !cacheSize ? 'off' : refresh ? 'refresh' : 'use');
    this.#files = new FileCache(
      homePath('cache', FORMAT),
      maxCacheBytes ?? (cacheSize ? cacheSize * 1024 * 1024 : LIMITS.cacheBytes),
    );
  }

  /** Answers from the cache, or through `send`, which adds the given headers to the request. */
  async through<Response extends HttpResponse>(
    given: CacheRequest,
    send: Send<Response>,
  ): Promise<CacheResponse<Response>> {
    const request = { ...given, url: parseWebUrl(given.url).href };
    if (this.mode === 'offline') return this.#offline(request);
    if (this.mode === 'off' || !isShareable(request)) return send({});
    const isUsable =
      this.mode === 'use' && !request.refresh && request.variant === 'http' && !request.headers['cache-control'];
    const found = isUsable ? await this.#find(request) : undefined;
    const entry = found && found.body.length <= this.#maxBytes ? found : undefined;
    const now = Date.now();
    if (entry && entry.storedAt <= now && now < entry.freshUntil) return { ...fromEntry(entry), cached: 'fresh' };

    let response = await send(entry ? conditionsFor(entry.headers) : {});
    if (entry && response.status === 304) {
      if (withoutFragment(response.url) === withoutFragment(entry.url)) {
        const { url, redirects } = response;
        const confirmed = {
          ...fromEntry(entry),
          url,
          redirects,
          headers: confirmHeaders(entry.headers, response.headers),
        };
        await this.#store(request, confirmed, now);
        return { ...confirmed, headers: storableHeaders(confirmed.headers), cached: 'revalidated' };
      }
      // The URL now leads to another page, whose validator only happens to match.
      response = await send({});
    }
    await this.#store(request, response, now);
    return response;
  }

  get #maxBytes(): number {
    return this.options.maxBytes ?? LIMITS.bodyBytes;
  }

  async #offline(request: CacheRequest): Promise<CacheResponse<never>> {
    const url = redactUrl(request.url);
    const entry = isShareable(request) ? await this.#find(request) : undefined;
    if (!entry) {
      const cause = isShareable(request)
        ? `is not in the cache. Read it once without ${option('offline')}`
        : `is not in the cache, which keeps only GET requests without credentials. Leave out ${option('offline')}`;
      throw new SitesiftError('NOT_CACHED', `${url} ${cause}.`, { url });
    }
    if (entry.body.length > this.#maxBytes) throw tooLargeError(url, this.#maxBytes);
    return { ...fromEntry(entry), cached: Date.now() < entry.freshUntil ? 'fresh' : 'stale' };
  }

  /** Holds every header but `Accept`, whatever `Vary` says, and all that decides which addresses may be reached. */
  #keyOf({
    url,
    variant,
    namedUrl = url,
    headers: { accept: _, 'cache-control': __, ...headers },
  }: CacheRequest): string {
    const { proxy = '', publicOnly = false, allowPrivate = false } = this.options;
    const reach = [new URL(namedUrl).hostname, proxy, publicOnly, allowPrivate];
    return JSON.stringify([
      variant === 'http' ? withoutFragment(url) : url,
      variant,
      reach,
      Object.entries(headers).sort(),
    ]);
  }

  async #find(request: CacheRequest): Promise<Entry | undefined> {
    const data = await this.#files.get(this.#keyOf(request));
    const entry = data && decodeEntry(data);
    if (!entry || (entry.accept !== undefined && entry.accept !== (request.headers.accept ?? ''))) return undefined;
    return entry.redirects.length === 0 && request.variant === 'http' ? { ...entry, url: request.url } : entry;
  }

  async #store(request: CacheRequest, response: HttpResponse, requestedAt: number): Promise<void> {
    const { url, status, headers, redirects, body } = response;
    try {
      // A passing fault leaves the stored page for --offline.
      if (status >= 500 || status === 429) return;
      if (!isStorable(response)) return await this.#files.delete(this.#keyOf(request));
      // The page's freshness says nothing about a redirect that led to it, or about what its scripts load.
      const freshMs = redirects.length === 0 && request.variant === 'http' ? freshForMs(headers, requestedAt) : 0;
      const isNegotiated =
        variesByAccept(headers) && (headers.vary !== undefined || request.headers.accept !== undefined);
      const entry: Entry = {
        url: request.variant === 'http' ? withoutFragment(url) : url,
        status,
        headers: storableHeaders(headers),
        redirects,
        body,
        storedAt: requestedAt,
        freshUntil: requestedAt + freshMs,
        accept: isNegotiated ? (request.headers.accept ?? '') : undefined,
      };
      await this.#files.set(this.#keyOf(request), encodeEntry(entry));
    } catch (error) {
      if (!this.#hasWarned)
        this.options.onWarning?.(`The cache in ${this.#files.folder} cannot be written: ${messageOf(error)}`);
      this.#hasWarned = true;
    }
  }
}
