/** Calls that a worker may miss and still count as there. */
const SILENT_BEATS = 3;
/** A dead worker's pages hold their seats until its leases run out, so its slots are counted for as long. */
const FORGOTTEN_BEATS = 20;

/** The workers of one crawl. Time is counted in calls, so that a starter that was suspended blames no one. */
export class Roster {
  /** Why workers will not take the crawl, by their id. */
  readonly refusals = new Map<string, string>();
  readonly #workers = new Map<string, { slots: number; missed: number }>();

  get slots(): number {
    return [...this.#workers.values()].reduce((sum, { slots }) => sum + slots, 0);
  }

  get isEmpty(): boolean {
    return ![...this.#workers.values()].some(({ missed }) => missed <= SILENT_BEATS);
  }

  notePresent(id: string, slots: number): void {
    this.#workers.set(id, { slots, missed: 0 });
  }

  noteLeft(id: string): void {
    this.#workers.delete(id);
  }

  noteCall(): void {
    for (const [id, worker] of this.#workers) if (++worker.missed > FORGOTTEN_BEATS) this.#workers.delete(id);
  }
}
