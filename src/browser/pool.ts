import { availableParallelism } from 'node:os';
import type { Browser } from 'playwright-core';
import { Semaphore } from '../core/index.js';
import { launch } from './launch.js';
import type { BrowserOptions } from './messages.js';

// A page spends most of its time waiting, so a core can serve several.
const PAGES_AT_ONCE = Math.min(12, availableParallelism() * 3);

const pooled = new Map<string, PooledBrowser>();

/** One browser for all readers in the process. It starts on first use, again after a crash, and ends with its last user. */
export class PooledBrowser {
  readonly pages = new Semaphore(PAGES_AT_ONCE);
  #browser?: Promise<Browser>;
  #users = 0;

  private constructor(
    private readonly key: string,
    private readonly start: () => Promise<Browser>,
  ) {}

  /** Each call needs a `release`. */
  static acquire({ browserPath, cdp }: BrowserOptions, isVisible: boolean): PooledBrowser {
    const key = JSON.stringify([browserPath, cdp, isVisible]);
    const entry = pooled.get(key) ?? new PooledBrowser(key, () => launch({ browserPath, cdp }, isVisible));
    pooled.set(key, entry);
    entry.#users++;
    return entry;
  }

  async get(): Promise<Browser> {
    this.#browser ??= this.start();
    const asked = this.#browser;
    const browser = await asked;
    if (browser.isConnected() || this.#users === 0) return browser;
    // Of all the pages that notice the crash, only the first starts another.
    if (this.#browser === asked) this.#browser = undefined;
    return this.get();
  }

  async release(): Promise<void> {
    if (--this.#users > 0) return;
    pooled.delete(this.key);
    await this.#browser?.then((browser) => browser.close()).catch(() => undefined);
  }
}
