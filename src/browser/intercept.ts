import type { CDPSession, Request } from 'playwright-core';
import { messageOf } from '../core/index.js';
import { collect, headersFor, limitSize } from '../net/index.js';
import { navigationError } from './failures.js';
import type { Head, Navigation } from './navigation.js';
import type { Profile } from './profile.js';
import type { Tab } from './tab.js';

/** The part of the DevTools event `Fetch.requestPaused` that is used. */
interface Paused {
  requestId: string;
  frameId: string;
  resourceType: string;
  request: { url: string; urlFragment?: string; headers: Record<string, string> };
  responseStatusCode?: number;
  responseErrorReason?: string;
  responseHeaders?: { name: string; value: string }[];
}

// An image that failed would set off the page's fallbacks, so a blank one is served in its place.
const BLANK_IMAGE = {
  responseCode: 200,
  responseHeaders: [
    { name: 'content-type', value: 'image/svg+xml' },
    { name: 'cache-control', value: 'no-store' },
  ],
  body: btoa('<svg xmlns="http://www.w3.org/2000/svg" width="300" height="150"/>'),
};

function headOf({ responseStatusCode = 0, responseHeaders = [] }: Paused): Head {
  const headers = new Map<string, string>();
  for (const { name, value } of responseHeaders) headers.set(name.toLowerCase(), value);
  headers.delete('set-cookie');
  return { status: responseStatusCode, headers: Object.fromEntries(headers) };
}

async function* bodyOf(session: CDPSession, requestId: string): AsyncGenerator<Uint8Array> {
  const { stream: handle } = await session.send('Fetch.takeResponseBodyAsStream', { requestId });
  for (let isDone = false; !isDone; ) {
    const { data, base64Encoded, eof } = await session.send('IO.read', { handle, size: 1 << 20 });
    yield Buffer.from(data, base64Encoded ? 'base64' : 'utf8');
    isDone = eof;
  }
}

/**
 * Stands between a page and the network. It uses DevTools directly because Playwright's routes miss the hops of a
 * redirect, and would carry a header meant for one origin on to the next.
 */
export class Interceptor {
  #mainFrame = '';
  #isFirst: boolean;
  readonly #refused = new Set<string>();

  private constructor(
    private readonly session: CDPSession,
    private readonly tab: Tab,
    private readonly profile: Profile,
    private readonly navigation: Navigation,
  ) {
    this.#isFirst = navigation.redirects.length === 0;
  }

  static async attach(tab: Tab, profile: Profile, navigation: Navigation): Promise<void> {
    const session = await profile.context.newCDPSession(tab.page);
    const self = new Interceptor(session, tab, profile, navigation);
    self.#mainFrame = (await session.send('Page.getFrameTree')).frameTree.frame.id;
    session.on('Fetch.requestPaused', (paused) => void self.#handle(paused));
    session.on(
      'Fetch.authRequired',
      ({ requestId, authChallenge }) => void self.#answer(requestId, authChallenge.source),
    );
    tab.page.on('requestfailed', (request) => void self.#explain(request));
    await session.send('Fetch.enable', {
      handleAuthRequests: true,
      patterns: [{ requestStage: 'Request' }, { requestStage: 'Response', resourceType: 'Document' }],
    });
  }

  async #handle(paused: Paused): Promise<void> {
    const isMain = paused.resourceType === 'Document' && paused.frameId === this.#mainFrame;
    const isAnswer = paused.responseStatusCode !== undefined || paused.responseErrorReason !== undefined;
    try {
      await (isAnswer ? this.#onAnswer(paused, isMain) : this.#onRequest(paused, isMain));
    } catch (reason) {
      // DevTools refuses commands for a request that the page has given up.
      if (isMain && !/Invalid InterceptionId/.test(String(reason))) this.tab.stop(reason);
      await this.#fail(paused).catch(() => undefined);
    }
  }

  async #onRequest(paused: Paused, isMain: boolean): Promise<unknown> {
    const { requestId, resourceType, request } = paused;
    const { visit } = this.tab;
    const { mode, identity } = this.profile.traits;
    const url = new URL(request.url + (request.urlFragment ?? ''));
    if (isMain) await this.navigation.leaveFor(url);
    const refusal = await this.profile.refusalOf(url);
    if (refusal) throw refusal;

    if (mode === 'plain' && !visit.render.screenshot && !visit.render.pdf) {
      if (resourceType === 'Image') return this.session.send('Fetch.fulfillRequest', { requestId, ...BLANK_IMAGE });
      if (resourceType === 'Font' || resourceType === 'Media') return this.#fail(paused);
    }
    // Another site's frame runs where its redirects cannot be seen, which only a guard makes safe.
    const isForeignFrame = resourceType === 'Document' && url.origin !== this.navigation.url.origin;
    if (isForeignFrame && !this.profile.guard && identity.client.options.publicOnly) return this.#fail(paused);

    const { method, body } = isMain && this.#isFirst ? visit : { method: undefined, body: undefined };
    if (isMain) this.#isFirst = false;
    return this.session.send('Fetch.continueRequest', {
      requestId,
      method,
      postData: body === undefined ? undefined : Buffer.from(body).toString('base64'),
      headers: this.#headersFor(url, request.headers, isMain),
    });
  }

  #headersFor(url: URL, own: Record<string, string>, isMain: boolean) {
    const { visit } = this.tab;
    const given = headersFor(url, isMain ? visit : { ...visit, headers: {} }, this.profile.traits.identity.client);
    if (!isMain) delete given.accept;
    delete given['user-agent'];
    if (Object.keys(given).length === 0) return undefined;
    if (given.cookie && own.Cookie) given.cookie += `; ${own.Cookie}`;
    const kept = Object.entries(own).filter(([name]) => !Object.hasOwn(given, name.toLowerCase()));
    return [...kept, ...Object.entries(given)].map(([name, value]) => ({ name, value }));
  }

  async #onAnswer(paused: Paused, isMain: boolean): Promise<void> {
    const { requestId, request } = paused;
    if (isMain && paused.responseStatusCode !== undefined) {
      const maxBytes = this.tab.visit.maxBytes ?? this.profile.traits.identity.client.options.maxBytes;
      await this.navigation.arrive(headOf(paused), () =>
        collect(limitSize(bodyOf(this.session, requestId), maxBytes, request.url)),
      );
    }
    await this.session.send('Fetch.continueRequest', { requestId });
  }

  /** The guard gets its key, which the browser then keeps. A site's demand for a password is left to a person. */
  async #answer(requestId: string, source: string | undefined): Promise<void> {
    const { username, password } = this.profile.guard?.url ?? {};
    const authChallengeResponse =
      source === 'Proxy' && username
        ? ({ response: 'ProvideCredentials', username, password } as const)
        : ({ response: this.profile.traits.mode === 'window' ? 'Default' : 'CancelAuth' } as const);
    await this.session.send('Fetch.continueWithAuth', { requestId, authChallengeResponse }).catch(() => undefined);
  }

  #fail({ requestId }: Paused): Promise<unknown> {
    return this.session.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' });
  }

  /** Ends the visit when its main document fails, and reports a part that the private-address rule kept out. */
  async #explain(request: Request): Promise<void> {
    const { tab, profile, navigation } = this;
    const url = new URL(request.url());
    const name = request.failure()?.errorText ?? '';
    const cause = profile.guard?.failureAt(url) ?? (await profile.refusalOf(url));
    if (request.isNavigationRequest() && request.frame() === tab.page.mainFrame()) {
      if (/ERR_ABORTED/.test(name) || (navigation.isLed && profile.traits.mode === 'window')) return;
      // The browser shows its own page for an error that has no body.
      if (/RESPONSE_CODE_FAILURE/.test(name)) tab.stop(navigation.endWith(navigation.head));
      else tab.stop(cause ?? navigationError(name, url));
    } else if (cause?.code === 'PRIVATE_ADDRESS' && !this.#refused.has(url.host)) {
      this.#refused.add(url.host);
      tab.visit.warn(`${tab.url} asked for a part from a private address. ${messageOf(cause)}`);
    }
  }
}
