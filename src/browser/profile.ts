import type { Browser, BrowserContext } from 'playwright-core';
import type { SitesiftError } from '../core/index.js';
import { admit, type Guard, proxyFromEnvironment, startGuard } from '../net/index.js';
import { CookieBridge } from './cookie-bridge.js';
import { desktop, windowedAgent } from './disguise.js';
import { closeSideDoors } from './in-page/side-doors.js';
import { watchTimers } from './in-page/timers.js';
import type { Identity } from './messages.js';

/** What pages must have in common to share a profile. */
export interface Traits {
  identity: Identity;
  mode: 'plain' | 'stealth' | 'window';
  proxy?: URL;
  mayBePrivate: boolean;
  /** The browser is on another machine, out of reach of a guard. */
  isRemote: boolean;
}

const SAMPLE_URLS = [new URL('http://host.invalid'), new URL('https://host.invalid')];

function guardFor({ identity, proxy: chosen, mayBePrivate, isRemote }: Traits): Promise<Guard> | undefined {
  if (isRemote && !chosen) return undefined;
  const holdsCredentials = SAMPLE_URLS.some((url) => (chosen ?? proxyFromEnvironment(url))?.username);
  return startGuard(async (url) => {
    const proxy = chosen ?? proxyFromEnvironment(url);
    return { proxy, mayBePrivate: await admit(url, mayBePrivate, proxy !== undefined, identity.client) };
  }, holdsCredentials);
}

/** A private browser window with its own cookies, storage and cache, and its one way to the network. */
export class Profile {
  readonly cookies: CookieBridge;

  private constructor(
    readonly traits: Traits,
    readonly context: BrowserContext,
    readonly guard: Guard | undefined,
  ) {
    this.cookies = new CookieBridge(traits.identity.client.cookies, context);
  }

  static async open(browser: Browser, traits: Traits): Promise<Profile> {
    const { identity, mode } = traits;
    const { headers } = identity.client.options;
    const guard = await guardFor(traits);
    try {
      const userAgent = headers['user-agent'] ?? (mode === 'plain' ? undefined : await windowedAgent(browser));
      // Some passes hold only for the agent that earned them.
      if (userAgent && identity.storage) headers['user-agent'] = userAgent;
      const context = await browser.newContext({
        ...(mode === 'stealth' && desktop(headers['accept-language'])),
        ...(mode === 'window' && { viewport: null }),
        userAgent,
        proxy: guard && { server: guard.url.origin, bypass: '<-loopback>' },
        storageState: identity.storage?.length ? { cookies: [], origins: identity.storage } : undefined,
        // A service worker's requests would miss the caller's headers. Blocking one is a mark of automation.
        serviceWorkers: mode === 'plain' || !guard ? 'block' : 'allow',
        acceptDownloads: false,
      });
      const profile = new Profile(traits, context, guard);
      if (mode === 'plain') await context.addInitScript(watchTimers);
      if (!guard && !traits.mayBePrivate) await profile.#screenRequests();
      return profile;
    } catch (error) {
      guard?.close();
      throw error;
    }
  }

  get isAlive(): boolean {
    return this.context.browser()?.isConnected() === true;
  }

  /** Without a guard, the private-address rule is applied to each request, on the address as it resolves here. */
  async refusalOf(url: URL): Promise<SitesiftError | undefined> {
    if (this.guard || !/^(http|ws)s?:$/.test(url.protocol)) return undefined;
    return admit(url, this.traits.mayBePrivate, true, this.traits.identity.client).then(
      () => undefined,
      (error) => error,
    );
  }

  /** Hands what the sites have stored back to the identity. */
  async remember(): Promise<void> {
    const { identity } = this.traits;
    await this.cookies.sync();
    if (identity.storage) identity.storage = (await this.context.storageState({ indexedDB: true })).origins;
  }

  async close(): Promise<void> {
    await this.remember().catch(() => undefined);
    await this.context.close().catch(() => undefined);
    this.guard?.close();
  }

  /** Covers what a page's own interception does not see: other sites' frames, new windows and sockets. */
  async #screenRequests(): Promise<void> {
    if (this.traits.identity.client.options.publicOnly) await this.context.addInitScript(closeSideDoors);
    await this.context.route('**', async (route) => {
      const isRefused = await this.refusalOf(new URL(route.request().url()));
      await (isRefused ? route.abort('accessdenied') : route.continue()).catch(() => undefined);
    });
    await this.context.routeWebSocket(/./, async (socket) => {
      if (await this.refusalOf(new URL(socket.url()))) await socket.close();
      else socket.connectToServer();
    });
  }
}
