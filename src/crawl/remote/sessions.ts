// The starter holds each session's cookies, and workers keep copies, so that a site sees one runner.
import type { Identity } from '../../browser/index.js';
import type { CookieRecord } from '../../net/index.js';
import type { Reader } from '../../read/index.js';

/** What a worker's copy of a session lacks. */
export interface SessionNews {
  version: number;
  cookies: CookieRecord[];
  /** Comes only with the first news. */
  storage?: Identity['storage'];
}

const keyOf = ({ domain, path, name }: CookieRecord): string => JSON.stringify([domain, path, name]);
const isSame = (a: CookieRecord | undefined, b: CookieRecord): boolean =>
  a?.value === b.value && a.expires === b.expires;

/** The starter's side of one session. */
export class SessionLog {
  readonly #changes = new Map<string, { cookie: CookieRecord; version: number }>();
  readonly #started: Promise<void>;
  #version = 0;

  constructor(private readonly identity: Identity) {
    this.#started = identity.client.cookies.list().then((cookies) => this.#record(cookies));
  }

  async since(known: number): Promise<SessionNews> {
    await this.#started;
    const changes = known < this.#version ? [...this.#changes.values()] : [];
    return {
      version: this.#version,
      cookies: changes.flatMap(({ cookie, version }) => (version > known ? cookie : [])),
      storage: known === 0 ? this.identity.storage : undefined,
    };
  }

  async add(cookies: CookieRecord[]): Promise<void> {
    await this.#started;
    this.#record(cookies);
    await this.identity.client.cookies.add(cookies);
  }

  #record(cookies: CookieRecord[]): void {
    const version = ++this.#version;
    for (const cookie of cookies) this.#changes.set(keyOf(cookie), { cookie, version });
  }
}

/** A worker's side of one session. */
export class SessionCopy {
  version = 0;
  /** What the worker's reader calls it. No saved session can have such a name, so a crawl cannot borrow one. */
  readonly localName: string;
  readonly #identity: Identity;
  /** The cookies that the starter knows of. */
  readonly #shared = new Map<string, CookieRecord>();
  #line: Promise<unknown> = Promise.resolve();

  constructor(reader: Reader, name: string) {
    this.localName = `crawl:${name}`;
    this.#identity = reader.identity(this.localName);
  }

  take({ version, cookies, storage }: SessionNews): Promise<void> {
    return this.#inTurn(async () => {
      if (version <= this.version) return;
      this.version = version;
      this.#identity.storage ??= storage;
      const fresh = cookies.filter((cookie) => !isSame(this.#shared.get(keyOf(cookie)), cookie));
      for (const cookie of fresh) this.#shared.set(keyOf(cookie), cookie);
      await this.#identity.client.cookies.add(fresh);
    });
  }

  /** Hands on what sites have set or removed since the last call. A later call waits until that has arrived. */
  share(send: (cookies: CookieRecord[]) => Promise<unknown>): Promise<void> {
    return this.#inTurn(async () => {
      const held = new Map((await this.#identity.client.cookies.list()).map((cookie) => [keyOf(cookie), cookie]));
      const changes = [...held].flatMap(([key, cookie]) => (isSame(this.#shared.get(key), cookie) ? [] : cookie));
      for (const [key, cookie] of this.#shared) {
        const isLive = cookie.expires < 0 || cookie.expires * 1000 > Date.now();
        if (isLive && !held.has(key)) changes.push({ ...cookie, expires: 0 });
      }
      for (const cookie of changes) this.#shared.set(keyOf(cookie), cookie);
      if (changes.length > 0) await send(changes);
    });
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#line.then(work);
    this.#line = done.catch(() => undefined);
    return done;
  }
}
