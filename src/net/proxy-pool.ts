import { createHash } from 'node:crypto';

const REST_MS = 60_000;

/** Hands out proxies in turn. A session keeps its own, and one that fails is passed over for a while. */
export class ProxyPool {
  readonly #restsUntil = new Map<URL, number>();
  readonly #bySession = new Map<string, URL>();
  #turn = 0;

  constructor(readonly proxies: URL[]) {}

  pick(session?: string): URL | undefined {
    const { proxies } = this;
    if (proxies.length < 2) return proxies[0];
    const kept = session === undefined ? undefined : this.#bySession.get(session);
    if (kept && this.#isAwake(kept)) return kept;

    // A session's place comes from its name, so that it has the same proxy in the next run.
    const start =
      (session === undefined ? this.#turn : createHash('sha256').update(session).digest().readUInt32BE()) %
      proxies.length;
    const inOrder = [...proxies.slice(start), ...proxies.slice(0, start)];
    const proxy = inOrder.find((one) => this.#isAwake(one)) ?? (inOrder[0] as URL);
    if (session === undefined) this.#turn = proxies.indexOf(proxy) + 1;
    else this.#bySession.set(session, proxy);
    return proxy;
  }

  /** Rests a proxy that failed. Returns whether another is there to take over. */
  rest(proxy: URL): boolean {
    this.#restsUntil.set(proxy, Date.now() + REST_MS);
    return this.proxies.some((one) => this.#isAwake(one));
  }

  #isAwake(proxy: URL): boolean {
    return (this.#restsUntil.get(proxy) ?? 0) <= Date.now();
  }
}
