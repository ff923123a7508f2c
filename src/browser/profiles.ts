import type { PooledBrowser } from './pool.js';
import { Profile, type Traits } from './profile.js';

/** A rotating list of proxies would otherwise leave a profile open for each. */
const MOST_IDLE = 4;

interface Entry {
  traits: Traits;
  profile: Promise<Profile>;
  users: number;
}

const isSame = (a: Traits, b: Traits): boolean =>
  (Object.keys(a) as (keyof Traits)[]).every((name) => a[name] === b[name]);

const close = ({ profile }: Entry): Promise<void> => profile.then((one) => one.close()).catch(() => undefined);

/** The open profiles of one renderer. */
export class Profiles {
  /** The least recently used comes first. */
  readonly #entries = new Set<Entry>();

  async use<T>(browser: PooledBrowser, traits: Traits, work: (profile: Profile) => Promise<T>): Promise<T> {
    const entry = [...this.#entries].find((one) => isSame(one.traits, traits)) ?? {
      traits,
      profile: browser.get().then((running) => Profile.open(running, traits)),
      users: 0,
    };
    this.#entries.delete(entry);
    this.#entries.add(entry);
    entry.users++;
    let profile: Profile | undefined;
    try {
      profile = await entry.profile;
      return await work(profile);
    } finally {
      entry.users--;
      const idle = [...this.#entries].filter(({ users }) => users === 0);
      const isSpent = !profile?.isAlive || traits.mode === 'window';
      await this.#drop(isSpent ? [entry] : idle.slice(0, -MOST_IDLE));
    }
  }

  close(): Promise<void> {
    return this.#drop([...this.#entries]);
  }

  async #drop(entries: Entry[]): Promise<void> {
    await Promise.all(entries.filter((entry) => this.#entries.delete(entry)).map(close));
  }
}
