import { posix } from 'node:path';
import { rewriteLinks } from '../content/index.js';
import { percentDecode } from '../core/index.js';
import { escapeUrl } from '../markdown/index.js';
import { isHistory } from '../search/index.js';
import type { DocPage } from '../skill/index.js';
import type { EntrySource } from './entry.js';

const RUN = 5;
/** A page of which this share has been said is a copy. */
const MOSTLY = 0.85;

/** Every run of a few words, whatever the markup around them. */
function runsOf(markdown: string): string[] {
  const words =
    markdown
      .replace(/\]\([^)\n]{0,2000}\)|<[^<>\n]{1,200}>|^ *```.*/gm, ' ')
      .toLowerCase()
      .match(/\p{sc=Han}|[\p{L}\p{N}]+/gu) ?? [];
  return words.slice(0, Math.max(1, words.length - RUN + 1)).map((_, at) => words.slice(at, at + RUN).join(' '));
}

/** The pages of one library. The sources that are surest of the version come first, and later ones only add to them. */
export class Collection {
  readonly sources: EntrySource[] = [];
  readonly #pages: DocPage[] = [];
  /** The first page that had each run of words. */
  readonly #said = new Map<string, string>();
  readonly #copies = new Map<string, string>();
  readonly #files = new Set<string>();
  /** How much was said in pages that explain, as against lists of changes and of declarations. */
  readonly guides = { pages: 0, words: 0 };

  /** The page that has said nearly all of some text, if one has. */
  #originalOf(runs: string[]): string | undefined {
    const known = runs.flatMap((run) => this.#said.get(run) ?? []);
    return known.length > 0 && known.length >= runs.length * MOSTLY ? known[known.length >> 1] : undefined;
  }

  readonly isKnown = (text: string): boolean => this.#originalOf(runsOf(text)) !== undefined;

  /** A source's pages go into a folder of its name, or at the top if it is the only one. */
  add(source: Omit<EntrySource, 'pages'>, ...groups: [folder: string, pages: DocPage[]][]): void {
    const count = this.#pages.length;
    for (const [folder, pages] of groups) {
      const isApi = source.kind === 'api';
      const read = pages.map((page) => ({ page, runs: isApi ? [] : runsOf(page.markdown) }));
      // Pages of one folder may well be alike, as those of two endpoints are.
      const originals = read.map(({ runs }) => this.#originalOf(runs));
      read.forEach(({ page, runs }, at) => {
        let file = posix.join(folder, page.file);
        const original = originals[at];
        if (original) {
          this.#copies.set(file, original);
          return;
        }
        while (this.#files.has(file.toLowerCase())) file = file.replace(/\.md$/, '_.md');
        this.#files.add(file.toLowerCase());
        this.#pages.push({ ...page, file, parent: page.parent && posix.join(folder, page.parent) });
        for (const run of runs) if (!this.#said.has(run)) this.#said.set(run, file);
        if (isApi || isHistory(page.title) || isHistory(page.file)) return;
        this.guides.pages++;
        this.guides.words += runs.length;
      });
    }
    const pages = this.#pages.length - count;
    const isCopy = pages === 0 && groups.some(([, { length }]) => length > 0);
    const known = this.sources.find(({ kind }) => kind === source.kind);
    if (!known) this.sources.push({ ...source, pages, ...(isCopy && { note: 'It holds the same pages.' }) });
    else Object.assign(known, { ...source, pages: known.pages + pages, note: source.note ?? known.note });
  }

  /** With the links to a copy turned to the page that was kept. */
  get pages(): DocPage[] {
    if (this.#copies.size === 0) return this.#pages;
    return this.#pages.map((page) => {
      const folder = posix.dirname(page.file);
      const markdown = rewriteLinks(page.markdown, (target) => {
        const file = posix.join(folder, percentDecode(target.replace(/#.*/, '')));
        const kept = this.#files.has(file.toLowerCase()) ? undefined : this.#copies.get(file);
        return kept && escapeUrl(posix.relative(folder, kept));
      });
      return { ...page, markdown };
    });
  }
}
