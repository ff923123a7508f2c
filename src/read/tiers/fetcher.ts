import { createRenderer, type Identity, type Person, type Renderer, type Rendering } from '../../browser/index.js';
import { abortedError, codeOf, option, parseWebUrl, SitesiftError, type Tier } from '../../core/index.js';
import {
  ACCEPT_MARKDOWN,
  headersFor,
  impersonatingTransport,
  plainTransport,
  type Transport,
} from '../../net/index.js';
import { PageCache } from '../cache/index.js';
import { refreshOf } from '../refresh.js';
import { Sessions } from '../sessions/sessions.js';
import { TierMemory } from './memory.js';
import { type Answer, isRendered, type PageRequest } from './messages.js';
import { type AccessOptions, pinnedTier } from './options.js';
import { wallOf } from './walls.js';

export interface Ask {
  /** An earlier tier's answer was not enough, and must not come back from the cache. */
  refresh?: boolean;
  keepsServed?: boolean;
}

const offlineTransport: Transport = async ({ url }) => {
  throw new SitesiftError('NOT_CACHED', `${url.href} is not in the cache. Leave out ${option('offline')}.`, {
    url: url.href,
  });
};

/** Asks a single tier for a page, through the cache. It holds what the tiers share. */
export class TierFetcher {
  readonly sessions: Sessions;
  readonly memory = new TierMemory();
  readonly #cache: PageCache;
  readonly #closing = new AbortController();
  #renderer?: Promise<Renderer>;
  #window?: Promise<unknown>;

  constructor(readonly options: AccessOptions) {
    this.#cache = new PageCache({
      ...options,
      proxy: [options.proxy ?? [], options.proxyFile ?? []].flat().join(),
    });
    this.sessions = new Sessions(options, (url) => this.#transportFor(url), options.wait);
  }

  async ask(tier: Tier, request: PageRequest, { refresh, keepsServed }: Ask = {}): Promise<Answer> {
    const url = parseWebUrl(String(request.url));
    const identity = this.sessions.of(request.session);
    const { waitFor, scroll, ...rest } = request.render ?? {};
    const hasCookies = (await identity.client.cookies.headerFor(url)) !== '';
    const headers = headersFor(url, request, identity.client);
    const wanted = {
      url: url.href,
      namedUrl: request.namedUrl && parseWebUrl(String(request.namedUrl)),
      method: request.method ?? 'GET',
      headers: isRendered(tier) ? withoutMarkdown(headers) : headers,
      variant: isRendered(tier) ? `rendered:${JSON.stringify({ waitFor, scroll: scroll || undefined })}` : 'http',
      // Steps may type a password, and the cache keeps no captures.
      isPersonal:
        hasCookies || identity.storage !== undefined || (isRendered(tier) && Object.values(rest).some(Boolean)),
      refresh,
    };
    try {
      const answer = await this.#cache.through(wanted, (conditions) => {
        if (isRendered(tier))
          return this.#render(request, identity, { isStealthy: tier === 'stealth', keepsServed }) as Promise<Rendering>;
        const transport = tier === 'http' ? plainTransport : impersonatingTransport;
        return identity.client.fetch({
          ...request,
          headers: { ...request.headers, ...conditions },
          transport,
          refreshOf,
        });
      });
      // What a browser made is UTF-8, whatever the page was.
      return { ...answer, tier, encoding: isRendered(tier) ? undefined : this.options.encoding };
    } catch (error) {
      // A crawl that knew to use the browser stored only what that made.
      if (codeOf(error) === 'NOT_CACHED' && !isRendered(tier)) return this.ask('browser', request);
      throw error;
    }
  }

  /** With `wait`, opens one window on the first page, and holds the others until it is done. Returns its page. */
  async letPersonIn(request: PageRequest): Promise<Answer | undefined> {
    const { wait, onWait, session } = this.options;
    if (!wait || this.#window) return void (await this.#window);
    const person = { confirm: onWait, isOnlyForWalls: !onWait };
    const shown = this.#render(request, this.sessions.main, { isStealthy: true, person });
    this.#window = shown.then(() => (session === undefined ? undefined : this.sessions.save(session)));
    await this.#window;
    const rendering = await shown;
    return rendering && { ...rendering, tier: 'stealth' };
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await (await this.#renderer)?.close();
    await this.sessions.saveChanges();
  }

  async #render(
    request: PageRequest,
    identity: Identity,
    how: { isStealthy: boolean; keepsServed?: boolean; person?: Person },
  ) {
    if (this.#closing.signal.aborted) throw abortedError(this.#closing.signal);
    this.#renderer ??= createRenderer(this.options);
    const visit = {
      ...request,
      ...how,
      headers: withoutMarkdown(withoutConditions(request.headers)),
      render: request.render ?? {},
      wallOf,
      warn: (message: string) => this.options.onWarning?.(message),
    };
    return (await this.#renderer).render(visit, identity);
  }

  /** For requests made outside the tiers, such as for robots.txt: a host that refuses the plain client gets the other. */
  #transportFor(url: URL): Transport {
    if (this.#cache.mode === 'offline') return offlineTransport;
    const tier = pinnedTier(url, this.options) ?? this.memory.of(url).admitted;
    return tier === 'impersonate' || tier === 'stealth' ? impersonatingTransport : plainTransport;
  }
}

const withoutMarkdown = (headers: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== ACCEPT_MARKDOWN));

/** An unchanged shell says nothing about what its scripts show. */
export const withoutConditions = (headers: Record<string, string> = {}): Record<string, string> =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => !/^if-(none-match|modified-since)$/i.test(name)));
