import { abortedError, fromFailure, throwIfAborted } from '../core/index.js';
import { LocalPacer, type Pacer } from '../net/index.js';
import type { Release } from './permits.js';
import type { Need, Order, Report } from './protocol.js';

type Permit = NonNullable<Order['permit']>;

/** A worker's way to ask the server for one task's permits. */
export class PermitClient {
  readonly #waiting = new Map<number, (permit: Permit) => void>();
  #lastNumber = 0;

  constructor(private readonly send: (permit: Report['permit']) => unknown) {}

  take(permit: Permit): void {
    this.#waiting.get(permit.number)?.(permit);
  }

  async ask(need: Need, signal?: AbortSignal): Promise<Release> {
    throwIfAborted(signal);
    const number = ++this.#lastNumber;
    const release: Release = (amount) => void this.send({ number, amount });
    const leave = (): void => this.take({ number });
    signal?.addEventListener('abort', leave);
    const { error } = await new Promise<Permit>((resolve) => {
      this.#waiting.set(number, resolve);
      this.send({ number, need });
    });
    this.#waiting.delete(number);
    signal?.removeEventListener('abort', leave);
    if (!error && !signal?.aborted) return release;
    release();
    throw error ? fromFailure(error) : abortedError(signal as AbortSignal);
  }

  /** Keeps to the task's own pace first, and then to the one that all callers share. */
  pacer(perHost: number): Pacer {
    const local = new LocalPacer(perHost);
    return {
      turn: async (host, gapMs, signal) => {
        const own = await local.turn(host, gapMs, signal);
        const release = await this.ask({ kind: 'host', host, gapMs }, signal).catch(async (error) => {
          await own.done();
          throw error;
        });
        return {
          ...own,
          done(pauseMs) {
            release(pauseMs);
            return own.done(pauseMs);
          },
        };
      },
    };
  }
}
