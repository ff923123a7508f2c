import { STORE_HOST, STORE_WORDS } from '../vocabulary.js';
import type { Harvest, Lead } from './messages.js';

/** How many URLs of one shape are tried before the rest are given up, if none of them holds a store. */
const TRIES = { guess: 3, product: 8, named: 60 };
/** How many more guesses are made in all, when the first ones found nothing. */
const FURTHER_GUESSES = 240;

/** The shape of a URL, such as `example.com/stores/*`. */
export function patternOf(url: string): string {
  const { host, pathname } = new URL(url);
  const segments = pathname.split('/').filter(Boolean);
  const named = segments.slice(0, -1).findIndex((segment) => STORE_WORDS.test(segment));
  const isLocale = /^[a-z]{2}([-_][a-z]{2})?$/i.test(segments[0] ?? '') && (segments[1]?.length ?? 0) > 2;
  const fixed = STORE_HOST.test(host) ? 0 : named >= 0 ? named + 1 : Math.min(isLocale ? 2 : 1, segments.length - 1);
  return [host, ...segments.map((segment, index) => (index < fixed ? segment : '*'))].join('/');
}

interface Tally {
  started: number;
  products: number;
  stores: number;
  /** Whether a page of this shape held a store, and whether one led on to pages below it. */
  isUseful: boolean;
  leadsOn: boolean;
  skipped: number;
  underWay: Set<Promise<unknown>>;
}

/** Learns which shapes of URL hold stores, so that a shop's products are sampled and not crawled. */
export class Patterns {
  readonly #tallies = new Map<string, Tally>();
  #guesses = TRIES.guess;

  #tallyOf(url: string): Tally {
    const pattern = patternOf(url);
    const tally = this.#tallies.get(pattern) ?? {
      started: 0,
      products: 0,
      stores: 0,
      isUseful: false,
      leadsOn: false,
      skipped: 0,
      underWay: new Set(),
    };
    this.#tallies.set(pattern, tally);
    return tally;
  }

  /** Runs `visit`, unless enough URLs of this shape have come to nothing. */
  async sample<TaskResult>(
    url: string,
    lead: Lead,
    visit: () => Promise<TaskResult>,
    harvestOf: (visit: TaskResult) => Harvest | undefined,
  ): Promise<TaskResult | undefined> {
    const tally = this.#tallyOf(url);
    const isSpent = (): boolean =>
      !tally.isUseful &&
      (tally.products >= TRIES.product ||
        (!tally.leadsOn && tally.started >= (lead.isGuess ? this.#guesses : TRIES.named)));
    while (isSpent() && tally.underWay.size > 0) await Promise.allSettled(tally.underWay);
    if (isSpent()) {
      if (!lead.isGuess && tally.products === 0) tally.skipped++;
      return undefined;
    }
    tally.started++;
    const visiting = visit().then((result) => {
      const { own, isDoubtful, listed = [], isDirectory, isProduct } = harvestOf(result) ?? {};
      tally.stores += Number(own !== undefined && !isDoubtful);
      tally.products += Number(isProduct === true);
      tally.isUseful ||= tally.stores > 0 || listed.length > 0 || (own !== undefined && !lead.isGuess && !isProduct);
      tally.leadsOn ||= isDirectory === true;
      return result;
    });
    tally.underWay.add(visiting);
    return visiting.finally(() => tally.underWay.delete(visiting));
  }

  /** Allows more guesses of each shape that was given up. False if there is none. */
  tryHarder(): boolean {
    const open = [...this.#tallies.values()].filter(({ started, products }) => started >= this.#guesses && !products);
    if (open.length === 0 || this.#guesses > TRIES.guess) return false;
    this.#guesses = Math.min(TRIES.named, TRIES.guess + Math.ceil(FURTHER_GUESSES / open.length));
    return true;
  }

  /** Whether pages of this URL's shape have been stores' own. */
  holdsStores(url: string): boolean {
    return this.#tallyOf(url).stores > 0;
  }

  /** Whether so many have been that one which gives nothing is likely a store's too. */
  holdsMostlyStores(url: string): boolean {
    const { stores, started } = this.#tallyOf(url);
    return stores > 0 && stores * 2 >= started;
  }

  holdsProducts(url: string): boolean {
    return this.#tallyOf(url).products > 0;
  }

  /** Shapes that looked like stores' and were given up. */
  get abandoned(): { pattern: string; tried: number; skipped: number }[] {
    return [...this.#tallies].flatMap(([pattern, { started, skipped }]) =>
      skipped > 0 ? { pattern, tried: started, skipped } : [],
    );
  }
}
