/** A page as the read tool shows it. */
export interface KeptPage {
  url: string;
  /** Its title, address and any doubts. */
  head: string;
  markdown: string;
}

const MAX_CHARACTERS = 32 * 1024 * 1024;
const MAX_PAGES = 200;
const KEPT_MS = 30 * 60_000;

/** The pages last read, so that the rest of one costs no fetch, and comes from the same version of it. */
export class KeptPages {
  readonly #pages = new Map<string, KeptPage & { usedAt: number }>();

  get(key: string): KeptPage | undefined {
    const page = this.#pages.get(key);
    return page && Date.now() - page.usedAt < KEPT_MS ? this.set(key, page) : undefined;
  }

  set(key: string, page: KeptPage): KeptPage {
    this.#pages.delete(key);
    this.#pages.set(key, { ...page, usedAt: Date.now() });
    let size = [...this.#pages.values()].reduce((sum, { markdown }) => sum + markdown.length, 0);
    for (const [oldest, { markdown }] of this.#pages) {
      if (oldest === key || (size <= MAX_CHARACTERS && this.#pages.size <= MAX_PAGES)) break;
      this.#pages.delete(oldest);
      size -= markdown.length;
    }
    return page;
  }
}
