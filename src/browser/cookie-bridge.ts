import type { BrowserContext } from 'playwright-core';
import { Semaphore } from '../core/index.js';
import type { CookieRecord, Cookies } from '../net/index.js';

const keyOf = ({ domain, path, name }: CookieRecord): string => JSON.stringify([domain, path, name]);

/** What is new or changed since `before`, and what is gone, as a cookie that has expired. */
function changes(before: CookieRecord[], after: CookieRecord[]): CookieRecord[] {
  const gone = new Map(before.map((cookie) => [keyOf(cookie), cookie]));
  const changed = after.filter((cookie) => {
    const earlier = gone.get(keyOf(cookie));
    gone.delete(keyOf(cookie));
    return earlier?.value !== cookie.value;
  });
  return [...changed, ...[...gone.values()].map((cookie) => ({ ...cookie, expires: 1 }))];
}

const LONGEST_LIFE_S = 400 * 24 * 3600;

/** A jar holds cookies that a browser would refuse as they are. */
const acceptable = (cookie: CookieRecord): CookieRecord => ({
  ...cookie,
  expires: Math.min(cookie.expires, Date.now() / 1000 + LONGEST_LIFE_S),
  sameSite: cookie.sameSite === 'None' && !cookie.secure ? undefined : cookie.sameSite,
});

/** Keeps a browser's cookies and a jar in step. Only changes cross, so neither side undoes the other's. */
export class CookieBridge {
  readonly #oneAtATime = new Semaphore(1);
  #inJar: CookieRecord[] = [];
  #inBrowser: CookieRecord[] = [];

  constructor(
    private readonly jar: Cookies,
    private readonly context: BrowserContext,
  ) {}

  sync(): Promise<void> {
    return this.#oneAtATime.run(async () => {
      const fromJar = changes(this.#inJar, await this.jar.list());
      // One by one, since the browser refuses a whole batch for one cookie that it dislikes.
      await Promise.allSettled(fromJar.map((cookie) => this.context.addCookies([acceptable(cookie)])));
      const inBrowser = await this.context.cookies();
      await this.jar.add(changes(this.#inBrowser, inBrowser));
      this.#inBrowser = inBrowser;
      this.#inJar = await this.jar.list();
    });
  }
}
