import type { Tier } from '../../core/index.js';
import { RENDERER_AFTER } from './decide.js';
import { isRendered } from './messages.js';

const MAX_HOSTS = 10_000;
const MOST_FAILED_REFUSALS = 3;

/** What has worked on one host, so that a crawl learns it once. */
export class HostMemory {
  /** The cheapest tier that the host lets in. */
  admitted: Tier = 'http';
  /** Pages that needed their scripts, less those that did not. One app page does not make a site an app. */
  #shellLead = 0;
  #failedRefusals = 0;

  get start(): Tier {
    return this.#shellLead > 0 && !isRendered(this.admitted) ? (RENDERER_AFTER[this.admitted] as Tier) : this.admitted;
  }

  /** Every tier has been turned away so often that a browser is no longer worth its cost. */
  get isClosed(): boolean {
    return this.#failedRefusals >= MOST_FAILED_REFUSALS;
  }

  notePage(neededScripts: boolean): void {
    // Bounded, so that a crawl which moves on to another part of the site soon follows.
    this.#shellLead = Math.max(-3, Math.min(3, this.#shellLead + (neededScripts ? 1 : -1)));
  }

  /** `passedBy` is the tier that got through, if any did. */
  noteRefusal(passedBy: Tier | undefined): void {
    this.#failedRefusals = passedBy ? 0 : this.#failedRefusals + 1;
    if (passedBy) this.admitted = passedBy;
  }
}

export class TierMemory {
  readonly #hosts = new Map<string, HostMemory>();

  of({ host }: URL): HostMemory {
    const known = this.#hosts.get(host) ?? new HostMemory();
    if (this.#hosts.size >= MAX_HOSTS) this.#hosts.clear();
    this.#hosts.set(host, known);
    return known;
  }
}
