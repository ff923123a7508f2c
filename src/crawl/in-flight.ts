/** Work under way, to be taken as it finishes or in the order that it began. */
export class InFlight<T> {
  readonly #started = new Set<Promise<T>>();
  readonly #finished: Promise<T>[] = [];
  #wake?: () => void;

  constructor(private readonly keepsOrder: boolean) {}

  get size(): number {
    return this.#started.size;
  }

  add(work: Promise<T>): void {
    this.#started.add(work);
    // A race over all the work would leave a reaction on each slow promise for every fast one.
    const finish = (): void => {
      if (!this.keepsOrder) this.#finished.push(work);
      this.#wake?.();
    };
    work.then(finish, finish);
  }

  /** Call it only while there is work. */
  async next(): Promise<T> {
    while (!this.keepsOrder && this.#finished.length === 0)
      await new Promise<void>((resolve) => (this.#wake = resolve));
    const work = (this.keepsOrder ? this.#started.values().next().value : this.#finished.shift()) as Promise<T>;
    this.#started.delete(work);
    return work;
  }
}
