/** How long a seat is kept for a host whose last page has ended, since that page may lead to more. */
const KEPT_MS = 500;

interface Party {
  held: number;
  waiting: (() => void)[];
}

/** Shares the workers' slots among hosts, so that a slow host cannot come to fill them all. */
export class Seats {
  readonly #parties = new Map<string, Party>();
  readonly #kept = new Map<string, NodeJS.Timeout>();
  #size = 0;
  #taken = 0;

  get size(): number {
    return this.#size;
  }

  resize(size: number): void {
    this.#size = size;
    this.#seat();
  }

  async run<T>(host: string, work: () => Promise<T>): Promise<T> {
    const party = this.#parties.get(host) ?? { held: 0, waiting: [] };
    this.#parties.set(host, party);
    clearTimeout(this.#kept.get(host));
    this.#kept.delete(host);
    await new Promise<void>((resolve) => {
      party.waiting.push(resolve);
      this.#seat();
    });
    try {
      return await work();
    } finally {
      this.#leave(host, party);
    }
  }

  #leave(host: string, party: Party): void {
    this.#taken--;
    // Among hosts that hold as many, it goes to the back of the line.
    this.#parties.delete(host);
    if (--party.held + party.waiting.length > 0) this.#parties.set(host, party);
    else this.#kept.set(host, setTimeout(() => this.#kept.delete(host) && this.#seat(), KEPT_MS).unref());
    this.#seat();
  }

  #seat(): void {
    while (this.#taken < this.#size) {
      const party = this.#neediest();
      const kept = Math.min(this.#kept.size, Math.floor(this.#size / 2));
      if (!party || (party.held > 0 && this.#taken + kept >= this.#size)) return;
      party.held++;
      this.#taken++;
      party.waiting.shift()?.();
    }
  }

  #neediest(): Party | undefined {
    let best: Party | undefined;
    for (const party of this.#parties.values()) {
      if (party.waiting.length > 0 && party.held < (best?.held ?? Infinity)) best = party;
      if (best?.held === 0) break;
    }
    return best;
  }
}
