/** Work under way, to be taken as it finishes. Work in one lane is taken in the order that it began. */
export class InFlight<T> {
  readonly #finished: Promise<T>[] = [];
  /** Settles once the lane's last work can be taken. */
  readonly #lanes = new Map<string | undefined, Promise<void>>();
  #wake?: () => void;
  #size = 0;

  get size(): number {
    return this.#size;
  }

  add(work: Promise<T>, lane?: string): void {
    this.#size++;
    // A race over all the work would leave a reaction on each slow promise for every fast one.
    const ready: Promise<void> = Promise.allSettled([this.#lanes.get(lane), work]).then(() => {
      if (this.#lanes.get(lane) === ready) this.#lanes.delete(lane);
      this.#finished.push(work);
      this.#wake?.();
    });
    if (lane !== undefined) this.#lanes.set(lane, ready);
  }

  /** Call it only while there is work. */
  async next(): Promise<T> {
    while (this.#finished.length === 0) await new Promise<void>((resolve) => (this.#wake = resolve));
    this.#size--;
    return this.#finished.shift() as Promise<T>;
  }
}
