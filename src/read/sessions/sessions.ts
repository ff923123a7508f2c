import type { Identity } from '../../browser/index.js';
import { messageOf, usageError } from '../../core/index.js';
import { Cookies, type FetchOptions, HttpClient, type Transport } from '../../net/index.js';
import { parseCookieFile } from './cookie-file.js';
import { isSessionName, loadSession, type SavedSession, saveSession } from './saved.js';
import { linesOf, readSetUpFile } from './set-up-file.js';

export interface SessionOptions extends FetchOptions {
  /** A session that `sitesift login` has saved. Cookies that the site renews are saved back to it. */
  session?: string;
  /** A Netscape cookies.txt, or a JSON export of cookies. */
  cookieFile?: string;
  /** A file of proxies to take in turn, one to a line. */
  proxyFile?: string;
  /** Told what was missed or left out along the way. */
  onWarning?: (message: string) => void;
}

function proxiesOf({ proxy = [], proxyFile }: SessionOptions): string[] {
  if (proxyFile === undefined) return [proxy].flat();
  const listed = linesOf(readSetUpFile(proxyFile)).flatMap((line) => line.replace(/(^|\s)#.*/, '').trim() || []);
  if (listed.length === 0) throw usageError(`${proxyFile} names no proxy. Put one on each line.`);
  return [proxy, listed].flat();
}

const contentOf = async ({ client, storage = [] }: Identity): Promise<SavedSession> => ({
  userAgent: client.options.headers['user-agent'],
  cookies: await client.cookies.list(),
  origins: storage,
});

/** The identities of one reader. They have their own cookies, and share the limits of hosts and the proxies. */
export class Sessions {
  readonly main: Identity;
  readonly #options: SessionOptions;
  readonly #named = new Map<string, Identity>();
  readonly #asLoaded = new Map<string, SavedSession>();

  /** When someone `signsIn`, the session need not exist yet, and all that the browser stores is kept. */
  constructor(options: SessionOptions, transportFor: (url: URL) => Transport, signsIn = false) {
    const { session: name, cookieFile, onWarning } = options;
    this.#options = { ...options, proxy: proxiesOf(options) };
    const saved = name === undefined ? undefined : loadSession(name);
    if (name !== undefined && !saved && !signsIn)
      throw usageError(
        `There is no session named "${name}". Save one with \`sitesift login <url> --session ${name}\`.`,
      );
    const given = cookieFile === undefined ? [] : parseCookieFile(readSetUpFile(cookieFile), cookieFile, onWarning);
    const start = saved ?? (signsIn ? { cookies: [], origins: [] } : undefined);
    this.main = this.#create(name, start, given, { transportFor });
    if (name !== undefined && saved && given.length === 0) this.#asLoaded.set(name, saved);
  }

  /** A name that is not saved makes a session that lasts as long as the reader. */
  of(name: string | undefined): Identity {
    if (name === undefined) return this.main;
    const known = this.#named.get(name);
    if (known) return known;
    const saved = isSessionName(name) && !this.#options.publicOnly ? loadSession(name) : undefined;
    if (saved) this.#asLoaded.set(name, saved);
    return this.#create(name, saved, [], this.main.client);
  }

  async save(name: string): Promise<SavedSession> {
    const content = await contentOf(this.of(name));
    await saveSession(name, content);
    this.#asLoaded.set(name, content);
    return content;
  }

  /** Sites replace their tokens as they are used, so a saved session that was not updated would stop working. */
  async saveChanges(): Promise<void> {
    for (const [name, loaded] of this.#asLoaded) {
      const content = { ...(await contentOf(this.of(name))), userAgent: loaded.userAgent };
      const [before, after] = [loaded, content].map(({ cookies, origins }) => JSON.stringify([cookies, origins]));
      if (before !== after)
        await saveSession(name, content).catch((error) => this.#options.onWarning?.(messageOf(error)));
    }
  }

  #create(
    name: string | undefined,
    saved: SavedSession | undefined,
    cookies: SavedSession['cookies'],
    shared: ConstructorParameters<typeof HttpClient>[2],
  ): Identity {
    const options = { ...this.#options, userAgent: this.#options.userAgent ?? saved?.userAgent };
    const jar = new Cookies([...(saved?.cookies ?? []), ...cookies]);
    const identity = { client: new HttpClient(options, jar, shared, name), storage: saved?.origins };
    if (name !== undefined) this.#named.set(name, identity);
    return identity;
  }
}
