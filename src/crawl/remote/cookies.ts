import type { Identity } from '../../browser/index.js';
import type { CookieRecord } from '../../net/index.js';
import type { StoredCrawl } from './stored-crawl.js';

/** One cookie of a session, or what a browser has stored for it. */
interface Change {
  session: string;
  cookie?: CookieRecord;
  storage?: Identity['storage'];
}

const keyOf = ({ domain, path, name }: CookieRecord): string => JSON.stringify([domain, path, name]);
const isSame = (a: CookieRecord | undefined, b: CookieRecord): boolean =>
  a?.value === b.value && a.expires === b.expires;

/** Keeps one process's sessions in step with a crawl's, so that a site sees one visitor. The main session's name is ''. */
export class SharedCookies {
  /** By session, the cookies that Redis has. */
  readonly #shared = new Map<string, Map<string, CookieRecord>>();
  #version = 0;
  #line: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly crawl: StoredCrawl,
    private readonly identityOf: (session: string) => Identity,
  ) {}

  /** Takes in what others have stored, up to this version at least. */
  catchUp(version = 0): Promise<void> | undefined {
    if (version > this.#version)
      return this.#inTurn(async () => (version > this.#version ? this.#trade([]) : undefined));
    return undefined;
  }

  /** Stores what sites have set or removed since the last call. */
  share(session: string, withStorage = false): Promise<void> {
    return this.#inTurn(async () => {
      const { client, storage } = this.identityOf(session);
      const shared = this.#sharedOf(session);
      const held = new Map((await client.cookies.list()).map((cookie) => [keyOf(cookie), cookie]));
      const cookies = [...held].flatMap(([key, cookie]) => (isSame(shared.get(key), cookie) ? [] : cookie));
      for (const [key, cookie] of shared) {
        const isLive = cookie.expires < 0 || cookie.expires * 1000 > Date.now();
        if (isLive && !held.has(key)) cookies.push({ ...cookie, expires: 0 });
      }
      for (const cookie of cookies) shared.set(keyOf(cookie), cookie);
      const changes: Change[] = cookies.map((cookie) => ({ session, cookie }));
      if (withStorage && storage) changes.push({ session, storage });
      if (changes.length > 0) await this.#trade(changes);
    });
  }

  async #trade(mine: Change[]): Promise<void> {
    const { crawl } = this;
    const changes = mine.map((one) => [
      crawl.nameFor(`${one.session} ${one.cookie && keyOf(one.cookie)}`),
      crawl.seal(one),
    ]);
    const reply = await crawl.change('cookies', { changes, since: this.#version });
    for (const text of reply?.cookies ?? []) {
      const { session, cookie, storage } = crawl.unseal<Change>(text);
      const identity = this.identityOf(session);
      identity.storage ??= storage;
      if (!cookie || isSame(this.#sharedOf(session).get(keyOf(cookie)), cookie)) continue;
      this.#sharedOf(session).set(keyOf(cookie), cookie);
      await identity.client.cookies.add([cookie]);
    }
    // Only now, or a page that needs this version would be fetched before its cookies are in the jar.
    this.#version = reply?.version ?? this.#version;
  }

  #sharedOf(session: string): Map<string, CookieRecord> {
    if (!this.#shared.has(session)) this.#shared.set(session, new Map());
    return this.#shared.get(session) as Map<string, CookieRecord>;
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#line.then(work);
    this.#line = done.catch(() => undefined);
    return done;
  }
}
