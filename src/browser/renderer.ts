import { codeOf, parseWebUrl, redactUrl, SitesiftError, throwIfAborted, tryParseUrl } from '../core/index.js';
import { admit, isPrivateHost, namedUrlOf, startsPrivate, type Try } from '../net/index.js';
import { crashError, firstLineOf } from './failures.js';
import { cdpAddress } from './launch.js';
import type { BrowserOptions, Identity, Rendering, RenderRequest } from './messages.js';
import { Detour, type Entry } from './navigation.js';
import { PooledBrowser } from './pool.js';
import type { Traits } from './profile.js';
import { Profiles } from './profiles.js';
import { visitPage } from './visit.js';

const RELAUNCHES = 2;
/** A browser that has had nothing to do for this long is ended, so a reader that is never closed still lets Node end. */
const IDLE_MS = 30_000;

/** Renders pages in the pooled browser. */
export class Renderer {
  readonly #profiles = new Profiles();
  readonly #browsers = new Map<boolean, PooledBrowser>();
  readonly #closing = new AbortController();
  #visits = 0;
  #idleTimer?: NodeJS.Timeout;
  #rest?: Promise<void>;
  #isRemote?: boolean;

  constructor(private readonly options: BrowserOptions) {}

  /** Any status is a response. Undefined only when a person's window has left no page to read. */
  async render(visit: RenderRequest, identity: Identity): Promise<Rendering | undefined> {
    const signal = AbortSignal.any([this.#closing.signal, ...(visit.signal ? [visit.signal] : [])]);
    clearTimeout(this.#idleTimer);
    this.#visits++;
    try {
      await this.#rest;
      return await identity.client.persist({ ...visit, signal }, (one) => this.#outlastCrashes(visit, identity, one));
    } finally {
      if (--this.#visits === 0) this.#idleTimer = setTimeout(() => this.#letGo(), IDLE_MS).unref();
    }
  }

  close(): Promise<void> {
    this.#closing.abort();
    clearTimeout(this.#idleTimer);
    return this.#letGo();
  }

  #letGo(): Promise<void> {
    const browsers = [...this.#browsers.values()];
    this.#browsers.clear();
    this.#rest = Promise.all([this.#rest, this.#profiles.close()]).then(async () => {
      await Promise.all(browsers.map((browser) => browser.release()));
    });
    return this.#rest;
  }

  async #outlastCrashes(visit: RenderRequest, identity: Identity, one: Try): Promise<Rendering | undefined> {
    const mayRepeat = !visit.person && (visit.method ?? 'GET') === 'GET';
    for (let crashes = 0; ; crashes++) {
      try {
        return await this.#follow(visit, identity, one);
      } catch (error) {
        const code = codeOf(error);
        // A browser in a container answers on this machine's address, and yet cannot reach a guard here.
        if (code === 'REMOTE_BROWSER' && this.options.cdp && !one.proxy && crashes === 0) this.#isRemote = true;
        else if (code !== 'BROWSER_CRASHED' || !mayRepeat || crashes >= RELAUNCHES) throw error;
      }
    }
  }

  /** Begins again in a stricter profile when a private page leads to a public one. */
  async #follow(visit: RenderRequest, identity: Identity, one: Try): Promise<Rendering | undefined> {
    const { client } = identity;
    const { cdp } = this.options;
    this.#isRemote ??=
      cdp !== undefined && !(await isPrivateHost(tryParseUrl(cdpAddress(cdp))?.hostname ?? 'localhost'));
    const isRemote = this.#isRemote;
    const mode = visit.person ? 'window' : visit.isStealthy ? 'stealth' : 'plain';
    let entry: Entry = { url: new URL(redactUrl(parseWebUrl(String(visit.url)).href)), redirects: [] };
    let mayBePrivate = await startsPrivate(namedUrlOf(visit), client);
    for (;;) {
      mayBePrivate = await admit(entry.url, mayBePrivate, isRemote || one.proxy !== undefined, client);
      try {
        return await this.#visit({ identity, mode, proxy: one.proxy, mayBePrivate, isRemote }, visit, one, entry);
      } catch (error) {
        if (!(error instanceof Detour)) throw error;
        if ('response' in error.to) return error.to.response;
        entry = error.to.entry;
      }
    }
  }

  #visit(traits: Traits, visit: RenderRequest, one: Try, entry: Entry): Promise<Rendering | undefined> {
    throwIfAborted(one.signal);
    const isVisible = traits.mode === 'window';
    const browser = this.#browsers.get(isVisible) ?? PooledBrowser.acquire(this.options, isVisible);
    this.#browsers.set(isVisible, browser);
    return browser.pages.run(async () => {
      throwIfAborted(one.signal);
      try {
        return await this.#profiles.use(browser, traits, (profile) => visitPage(profile, visit, one, entry));
      } catch (error) {
        if (error instanceof SitesiftError || error instanceof Detour) throw error;
        if (/has been closed|crashed|disconnected/i.test(String(error))) throw crashError(entry.url.href);
        throw new SitesiftError('BROWSER_ERROR', `The browser could not open a page: ${firstLineOf(error)}.`);
      }
    });
  }
}
