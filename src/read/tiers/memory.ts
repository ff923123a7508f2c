import type { Tier } from '../../core/index.js';

/** What has worked on each host, so that a crawl learns it once. */
export class TierMemory {
  readonly #tiers = new Map<string, Tier>();

  startFor({ host }: URL): Tier {
    return this.#tiers.get(host) ?? 'http';
  }

  learn({ host }: URL, tier: Tier): void {
    this.#tiers.set(host, tier);
  }
}
