/** Lets a fixed number of holders through at once, in the order they asked. */
export class Semaphore {
  #free: number;
  readonly #waiting = new Set<() => void>();

  constructor(size: number) {
    this.#free = size;
  }

  async run<T>(work: () => Promise<T>): Promise<T> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((resolve) => this.#waiting.add(resolve));
    try {
      return await work();
    } finally {
      const [next] = this.#waiting;
      if (next) {
        this.#waiting.delete(next);
        next();
      } else this.#free++;
    }
  }
}

/** Runs `work` on several items at once and yields results in the items' order. Few results wait in memory. */
export async function* mapInOrder<T, R>(
  items: Iterable<T>,
  concurrency: number,
  work: (item: T) => Promise<R>,
): AsyncGenerator<R> {
  const slots = new Semaphore(concurrency);
  // Looking further ahead than `concurrency` keeps the slots busy while one slow item holds up the output.
  const lookAhead = concurrency * 4;
  const started: Promise<R>[] = [];
  for (const item of items) {
    const result = slots.run(() => work(item));
    result.catch(() => undefined); // Thrown below, when its turn comes.
    started.push(result);
    if (started.length >= lookAhead) yield* started.splice(0, 1);
  }
  yield* started;
}
