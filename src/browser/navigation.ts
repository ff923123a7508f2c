import { parseWebUrl, redactUrl, tryParseUrl, withoutFragment } from '../core/index.js';
import { type HttpResponse, type Redirect, type Try, tooManyRedirects } from '../net/index.js';
import type { Rendering } from './messages.js';
import type { Profile } from './profile.js';
import type { Tab } from './tab.js';

export type Head = Pick<HttpResponse, 'status' | 'headers'>;

/** Where a visit begins: at its URL, or further along its redirects. */
export interface Entry {
  url: URL;
  redirects: Redirect[];
}

/** Ends a visit before a page is rendered: with the response as it is, or to begin again elsewhere. */
export class Detour {
  constructor(readonly to: { response: Rendering } | { entry: Entry }) {}
}

const EMPTY = new Uint8Array();

const isPage = ({ status, headers }: Head): boolean =>
  status !== 204 &&
  headers['content-length'] !== '0' &&
  /html/i.test(headers['content-type'] ?? 'html') &&
  !/^attachment/i.test(headers['content-disposition'] ?? '');

/** Follows the main frame from hop to hop, by the rules of the HTTP tier. Its methods throw to end the visit. */
export class Navigation {
  /** A person or an action is now leading, and may go where they like. */
  isLed = false;
  head: Head = { status: 200, headers: {} };
  url: URL;
  readonly redirects: Redirect[];
  #hasAnswer = false;

  constructor(
    private readonly tab: Tab,
    private readonly profile: Profile,
    private readonly one: Try,
    entry: Entry,
  ) {
    this.url = entry.url;
    this.redirects = [...entry.redirects];
  }

  /** Called before each request for the main document. */
  async leaveFor(next: URL): Promise<void> {
    const { identity, mayBePrivate, mode } = this.profile.traits;
    const { client } = identity;
    const isByScript = this.#hasAnswer && withoutFragment(next.href) !== withoutFragment(this.url.href);
    if (isByScript && !this.isLed) await this.#redirect({ status: 302, headers: { location: next.href } }, next);
    this.#hasAnswer = false;
    this.url = next;
    // A public page must not have the reach of the private one that led to it.
    if (mayBePrivate && mode !== 'window' && !client.options.allowPrivate && !(await client.hosts.isPrivate(next)))
      throw new Detour({ entry: { url: next, redirects: this.redirects } });
  }

  /** Called with each answer, before the browser sees it. */
  async arrive(head: Head, readBody: () => Promise<Uint8Array>): Promise<void> {
    const { status, headers } = head;
    const next = status >= 300 && status < 400 && headers.location && tryParseUrl(headers.location, this.url);
    if (next) {
      if (this.isLed) return;
      next.hash ||= this.url.hash;
      return this.#redirect(head, parseWebUrl(next.href));
    }
    this.head = head;
    this.#hasAnswer = true;
    if (this.profile.traits.mode === 'window') return;
    // A challenge is often sent as 503, and must be shown to pass.
    const mayBeChallenge = status === 503 && isPage(head) && !headers['retry-after'];
    if (!this.isLed && !mayBeChallenge && this.one.isRetried(head)) throw this.endWith(head);
    if (!isPage(head)) throw this.endWith(head, await readBody());
  }

  endWith(head: Head, body: Uint8Array = EMPTY): Detour {
    return new Detour({ response: { ...head, url: redactUrl(this.url.href), redirects: this.redirects, body } });
  }

  async #redirect(head: Head, next: URL): Promise<void> {
    if ((await this.tab.visit.follows?.(next)) === false) throw this.endWith(head);
    this.redirects.push({ url: this.url.href, status: head.status });
    if (this.redirects.length > this.profile.traits.identity.client.options.maxRedirects)
      throw tooManyRedirects(this.redirects, next);
  }
}
