import type { Page, Request } from 'playwright-core';

const BRINGS_CONTENT = /^(document|script|xhr|fetch)$/;
/** The same request made this often is polling. */
const POLLING = 3;

/** Watches the requests that may still change a page. */
export class Activity {
  /** When one last began or ended. */
  lastAt = Date.now();
  readonly #startedAt = new Map<Request, number>();
  readonly #counts = new Map<string, number>();
  #hasStream = false;

  constructor(page: Page) {
    const end = (request: Request): void => {
      if (this.#startedAt.delete(request)) this.lastAt = Date.now();
    };
    page.on('request', (request) => this.#begin(request));
    page.on('requestfinished', end).on('requestfailed', end);
    page.on('websocket', () => {
      this.#hasStream = true;
    });
  }

  /** Whether a request is open that began less than `ms` ago. An older one is likely to stay open. */
  hasRequestWithin(ms: number): boolean {
    return [...this.#startedAt.values()].some((startedAt) => Date.now() - startedAt < ms);
  }

  /** Whether the network could still bring anything at all. */
  get isOpen(): boolean {
    return this.#hasStream || this.#startedAt.size > 0;
  }

  /** After a click or a scroll, asking again is no longer polling. */
  reset(): void {
    this.#counts.clear();
    this.lastAt = Date.now();
  }

  #begin(request: Request): void {
    this.#hasStream ||= request.resourceType() === 'eventsource';
    if (!BRINGS_CONTENT.test(request.resourceType())) return;
    // Polls differ only by a time stamp or a random number.
    const key = `${request.url().replace(/[\d.]{8,}/g, '')} ${request.postDataBuffer()?.length ?? ''}`;
    const count = (this.#counts.get(key) ?? 0) + 1;
    this.#counts.set(key, count);
    if (count >= POLLING) return;
    this.lastAt = Date.now();
    this.#startedAt.set(request, this.lastAt);
  }
}
