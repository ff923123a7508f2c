import { isIP } from 'node:net';
import type { Cookie, CookieJar as Jar } from 'tough-cookie';
import { bareHost } from './addresses.js';
import { toBytes, toText } from './headers.js';

/** A cookie as browsers exchange it. */
export interface CookieRecord {
  name: string;
  value: string;
  /** With a leading dot, subdomains get it too. */
  domain: string;
  path: string;
  /** In seconds since 1970, or -1 for one that ends with the visit. */
  expires: number;
  httpOnly: boolean;
  secure: boolean;
  sameSite?: 'Strict' | 'Lax' | 'None';
}

const SAME_SITE: Record<string, CookieRecord['sameSite']> = { strict: 'Strict', lax: 'Lax', none: 'None' };

function toRecord(cookie: Cookie): CookieRecord {
  const expiry = cookie.expiryTime() ?? Infinity;
  const host = isIP(cookie.domain ?? '') === 6 ? `[${cookie.domain}]` : (cookie.domain ?? '');
  return {
    name: toText(cookie.key),
    value: toText(cookie.value),
    domain: cookie.hostOnly || isIP(bareHost(host)) ? host : `.${host}`,
    path: cookie.path ?? '/',
    expires: expiry === Infinity ? -1 : Math.max(0, Math.floor(expiry / 1000)),
    httpOnly: cookie.httpOnly,
    secure: cookie.secure,
    sameSite: SAME_SITE[cookie.sameSite ?? ''],
  };
}

async function put(jar: Jar, records: CookieRecord[]): Promise<void> {
  const { Cookie } = await import('tough-cookie');
  for (const { name, value, domain, expires, sameSite, ...same } of records) {
    const cookie = new Cookie({
      ...same,
      key: toBytes(name),
      value: toBytes(value),
      domain: bareHost(domain.replace(/^\./, '')).toLowerCase(),
      hostOnly: !domain.startsWith('.'),
      expires: expires < 0 ? 'Infinity' : new Date(expires * 1000),
      sameSite: sameSite?.toLowerCase(),
    });
    await jar.store.putCookie(cookie);
  }
}

/** Keeps the cookies that sites set. Most fetches meet none, so the jar is loaded with the first. */
export class Cookies {
  #jar?: Promise<Jar>;

  constructor(private readonly initial: CookieRecord[] = []) {}

  async headerFor(url: URL): Promise<string> {
    return this.#isUnused ? '' : (await this.#open()).getCookieString(url.href);
  }

  async store(url: URL, setCookies: string[]): Promise<void> {
    for (const cookie of setCookies) await (await this.#open()).setCookie(cookie, url.href, { ignoreError: true });
  }

  /** Adds or replaces cookies. One that has expired removes its namesake. */
  async add(records: CookieRecord[]): Promise<void> {
    if (records.length > 0) await put(await this.#open(), records);
  }

  async list(): Promise<CookieRecord[]> {
    const all = this.#isUnused ? [] : await (await this.#open()).store.getAllCookies();
    return all.map(toRecord).filter(({ expires }) => expires < 0 || expires * 1000 > Date.now());
  }

  get #isUnused(): boolean {
    return !this.#jar && this.initial.length === 0;
  }

  #open(): Promise<Jar> {
    this.#jar ??= import('tough-cookie').then(async ({ CookieJar }) => {
      const jar = new CookieJar(undefined, { looseMode: true });
      await put(jar, this.initial);
      return jar;
    });
    return this.#jar;
  }
}
