import type { CookieJar as Jar } from 'tough-cookie';

/** Keeps the cookies that sites set. Most fetches meet none, so the jar is loaded with the first. */
export class Cookies {
  #jar?: Promise<Jar>;

  jar(): Promise<Jar> {
    this.#jar ??= import('tough-cookie').then(({ CookieJar }) => new CookieJar(undefined, { looseMode: true }));
    return this.#jar;
  }

  async headerFor(url: URL): Promise<string> {
    return this.#jar ? (await this.#jar).getCookieString(url.href) : '';
  }

  async store(url: URL, setCookies: string[]): Promise<void> {
    for (const cookie of setCookies) await (await this.jar()).setCookie(cookie, url.href, { ignoreError: true });
  }
}
