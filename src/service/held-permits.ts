import { toFailure } from '../core/index.js';
import type { Permits, Release } from './permits.js';
import type { Order, Report } from './protocol.js';

/** The permits that one task holds or waits for, so that none outlives the task or its process. */
export class HeldPermits {
  readonly #held = new Map<number, { stop: AbortController; release: Promise<Release | undefined> }>();

  constructor(
    private readonly permits: Permits,
    private readonly answer: (permit: Order['permit']) => void,
  ) {}

  take({ number, need, amount }: NonNullable<Report['permit']>): void {
    const held = this.#held.get(number);
    this.#held.delete(number);
    held?.stop.abort('released');
    void held?.release.then((release) => release?.(amount));
    if (!need) return;
    const stop = new AbortController();
    const release = this.permits.grant(need, stop.signal).then(
      (granted) => {
        this.answer({ number });
        return granted;
      },
      (thrown) => void this.answer({ number, error: toFailure('', thrown).error }),
    );
    this.#held.set(number, { stop, release });
  }

  releaseAll(): void {
    for (const number of [...this.#held.keys()]) this.take({ number });
  }
}
