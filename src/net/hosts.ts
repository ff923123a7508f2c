import { isPrivateHost } from './addresses.js';

const MAX_REMEMBERED = 10_000;

/** Remembers which hosts are private, so that each is looked up once. */
export class Hosts {
  readonly #known = new Map<string, Promise<boolean | undefined>>();

  /** Undefined for a host that cannot be found. */
  isPrivate({ hostname }: URL): Promise<boolean | undefined> {
    const answer = this.#known.get(hostname) ?? isPrivateHost(hostname);
    this.#known.delete(hostname);
    this.#known.set(hostname, answer);
    const [leastRecent] = this.#known.keys();
    if (leastRecent && this.#known.size > MAX_REMEMBERED) this.#known.delete(leastRecent);
    return answer;
  }
}
