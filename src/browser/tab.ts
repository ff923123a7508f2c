import { setTimeout as sleep } from 'node:timers/promises';
import type { JSHandle, Page } from 'playwright-core';
import { redactUrl } from '../core/index.js';
import { timeoutError } from '../net/index.js';
import { Activity } from './activity.js';
import { crashError } from './failures.js';
import { type Measure, measure } from './in-page/measure.js';
import { createSerialiser, type Serialiser } from './in-page/serialiser.js';
import type { RenderRequest } from './messages.js';

/** Lets Playwright's own, more exact, time-out come first. */
const GRACE_MS = 1000;
const NAVIGATED = /context was destroyed|because of a navigation|Cannot find context|frame was detached/i;

/** One page, on which nothing can wait for ever: every call ends with the time limit, or when the tab is stopped. */
export class Tab {
  readonly activity: Activity;
  readonly url: string;
  readonly #stop = new AbortController();
  readonly #waiting = new Set<(reason: unknown) => void>();

  constructor(
    readonly page: Page,
    readonly visit: RenderRequest,
    readonly timeoutMs: number,
  ) {
    this.url = redactUrl(String(visit.url));
    this.activity = new Activity(page);
    page.setDefaultTimeout(timeoutMs);
    page.on('crash', () => this.stop(crashError(this.url)));
  }

  /** Makes what is being waited for, and all that follows, fail with `reason`. */
  stop(reason: unknown): void {
    this.#stop.abort(reason);
    for (const reject of this.#waiting) reject(this.#stop.signal.reason);
  }

  /** A page that is stuck in a loop answers nothing, so every question to it goes through here. */
  within<T>(work: Promise<T>, ms = this.timeoutMs + GRACE_MS): Promise<T> {
    return new Promise((resolve, reject) => {
      const fail = (reason: unknown): void => {
        clearTimeout(timer);
        reject(reason);
      };
      const timer = setTimeout(() => fail(timeoutError(this.url, this.timeoutMs)), Math.min(ms, 2 ** 31 - 1));
      this.#waiting.add(fail);
      if (this.#stop.signal.aborted) fail(this.#stop.signal.reason);
      work.then(resolve, fail).finally(() => {
        clearTimeout(timer);
        this.#waiting.delete(fail);
      });
    });
  }

  pause(ms: number): Promise<void> {
    return this.within(sleep(ms, undefined, { signal: this.#stop.signal }), Infinity);
  }

  /** Asks again when the page moves on to another document in the middle of the question. */
  async ask<T>(question: () => Promise<T>): Promise<T> {
    const deadline = Date.now() + this.timeoutMs;
    for (;;) {
      try {
        return await this.within(question());
      } catch (error) {
        if (!NAVIGATED.test(String(error))) throw error;
        if (Date.now() > deadline) throw timeoutError(this.url, this.timeoutMs);
        await this.pause(50);
      }
    }
  }

  measure(): Promise<Measure> {
    return this.ask(() => this.page.evaluate(measure));
  }

  serialiser(): Promise<JSHandle<Serialiser>> {
    return this.page.evaluateHandle(createSerialiser);
  }

  html(): Promise<string> {
    return this.ask(async () => (await this.serialiser()).evaluate((serialiser) => serialiser.page()));
  }
}
