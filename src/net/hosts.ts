import { setTimeout as sleep } from 'node:timers/promises';
import { Semaphore } from '../core/index.js';
import { isPrivateHost } from './addresses.js';

const MAX_REMEMBERED = 10_000;

/** What one client knows about a host: how busy it is, whether it asked for a pause, and whether it is private. */
export class Host {
  readonly slots: Semaphore;
  #pausedUntil = 0;
  #isPrivate?: Promise<boolean | undefined>;

  constructor(
    private readonly hostname: string,
    requestsAtOnce: number,
  ) {
    this.slots = new Semaphore(requestsAtOnce);
  }

  isPrivate(): Promise<boolean | undefined> {
    this.#isPrivate ??= isPrivateHost(this.hostname);
    return this.#isPrivate;
  }

  pause(ms: number): void {
    this.#pausedUntil = Math.max(this.#pausedUntil, Date.now() + ms);
  }

  async waitOutPause(signal: AbortSignal | undefined): Promise<void> {
    while (Date.now() < this.#pausedUntil) await sleep(this.#pausedUntil - Date.now(), undefined, { signal });
  }
}

export class Hosts {
  readonly #hosts = new Map<string, Host>();

  constructor(private readonly requestsAtOnce: number) {}

  of({ host, hostname }: URL): Host {
    const known = this.#hosts.get(host) ?? new Host(hostname, this.requestsAtOnce);
    this.#hosts.delete(host);
    this.#hosts.set(host, known);
    const [leastRecent] = this.#hosts.keys();
    if (leastRecent && this.#hosts.size > MAX_REMEMBERED) this.#hosts.delete(leastRecent);
    return known;
  }
}
