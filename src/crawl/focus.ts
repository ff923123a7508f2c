import { queryTerms, tokenize } from '../content/index.js';
import { type Link, percentDecode } from '../core/index.js';
import { BLOCK_TAGS, type ElementNode, find, findAll, isHeading, named, readableText } from '../dom/index.js';
import type { CrawledPage } from './handlers/page.js';
import type { Findings } from './messages.js';

type Relevance = NonNullable<Findings['relevance']>;

/** Pages in a row that must add nothing before the crawl stops. It waits longer while terms are still missing. */
const PATIENCE = 6;
const PATIENCE_WITH_GAPS = 30;
/** A page adds nothing when its new words are less than this share of those known. */
const MIN_GAIN = 0.03;
const MAX_WORDS = 2000;

const isBlock = ({ name }: ElementNode): boolean => BLOCK_TAGS.has(name);

/** The text of each block that holds no other. A block that is one link names a subject, and says nothing about it. */
function passagesOf(tree: ElementNode): string[] {
  return findAll(tree, (element) => isBlock(element) && !find(element, isBlock)).flatMap((block) => {
    const text = readableText(block);
    const link = find(block, named('a'));
    return link && readableText(link) === text && !isHeading(block) ? [] : text;
  });
}

/** The query's terms that a page holds, and the words of the passages that hold at least half of them. */
export function relevanceOf(page: CrawledPage, query: string): Relevance {
  const wanted = new Set(queryTerms(query));
  const terms = new Set<string>();
  const words = new Set<string>();
  for (const passage of page.tree ? passagesOf(page.tree) : page.text.split('\n')) {
    const all = tokenize(passage);
    const hits = new Set(all.filter((word) => wanted.has(word)));
    for (const hit of hits) terms.add(hit);
    if (hits.size > 0 && hits.size * 2 >= wanted.size) for (const word of all) words.add(word);
  }
  return { terms: [...terms], words: [...words].slice(0, MAX_WORDS) };
}

/** Ranks links by a query, and tells when new pages have stopped adding to what is known about it. */
export class Focus {
  readonly #wanted: Set<string>;
  readonly #terms: Set<string>;
  readonly #words: Set<string>;
  #idle: number;

  /** `saved` is what `toJSON` gave. */
  constructor(query: string, saved?: string) {
    const { terms = [], words = [], idle = 0 } = JSON.parse(saved ?? '{}');
    this.#wanted = new Set(queryTerms(query));
    this.#terms = new Set(terms);
    this.#words = new Set(words);
    this.#idle = idle;
  }

  /** From 0 to 1: the share of the query's terms that were found, times how long nothing new has come. */
  get confidence(): number {
    return Number((this.#share(this.#terms) * Math.min(1, (this.#idle + 1) / (PATIENCE + 1))).toFixed(2));
  }

  get isSatisfied(): boolean {
    return this.#idle >= (this.#share(this.#terms) === 1 ? PATIENCE : PATIENCE_WITH_GAPS);
  }

  /** A link's own words count most, then the page that it stands on. */
  rank({ url, text }: Link, page: Relevance | undefined): number {
    const path = percentDecode(url.split('/').slice(3).join(' '));
    return 2 * this.#share(tokenize(text)) + 2 * this.#share(tokenize(path)) + this.#share(page?.terms ?? []) / 2;
  }

  note({ terms, words }: Relevance): void {
    const known = this.#words.size;
    for (const term of terms) this.#terms.add(term);
    for (const word of words) this.#words.add(word);
    this.#idle = this.#words.size - known > known * MIN_GAIN ? 0 : this.#idle + 1;
  }

  toJSON(): object {
    return { terms: [...this.#terms], words: [...this.#words], idle: this.#idle };
  }

  #share(words: Iterable<string>): number {
    const present = new Set(words);
    return [...this.#wanted].filter((term) => present.has(term)).length / Math.max(1, this.#wanted.size);
  }
}
