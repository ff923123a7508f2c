import { percentDecode } from '../core/index.js';
import { normaliseUrl, pagesBehind, splitFragment } from '../crawl/index.js';
import type { Fate, PageRecord, PageStore } from './page-store.js';

/** One page of the mirror, with the other URLs that lead to it. */
export interface Page extends PageRecord {
  file: string;
  hash: string;
  /** The links of it whose fragments lead nowhere. */
  deadFragments?: string[];
  aliases?: string[];
  /** The fragments that links ask of it, and whether it has each. */
  fragments?: Map<string, boolean>;
}

const MAX_REMEMBERED = 50_000;

/** Markdown escapes a few characters that URLs do not, and a site is the same by either scheme. */
const keyOf = (url: string): string =>
  url.slice(url.indexOf('//')).replace(/[()|`\\]/g, (one) => `%${one.charCodeAt(0).toString(16).toUpperCase()}`);

/** Sorts URLs so that the plainest comes first. */
export const byPlainness = (a: string, b: string): number =>
  Number(a.includes('?')) - Number(b.includes('?')) ||
  a.length - b.length ||
  Number(a !== a.toLowerCase()) - Number(b !== b.toLowerCase()) ||
  (a < b ? -1 : 1);

/** Joins the pages that share an identity, in whatever order they came. */
function groupsOf(records: Page[]): Iterable<Page[]> {
  const groups = new Map<string, Page[]>();
  const html = new Set(records.flatMap(({ url, isMarkdown, twinUrl }) => (isMarkdown && !twinUrl ? [] : url)));
  for (const record of records) {
    const original = pagesBehind(record.url).find((url) => html.has(url));
    let group = [record];
    for (const identity of [record.url, ...record.identities, original ?? record.url]) {
      const other = groups.get(identity);
      if (other && other !== group) {
        const [larger, smaller] = other.length >= group.length ? [other, group] : [group, other];
        for (const member of smaller) {
          larger.push(member);
          for (const key of [member.url, ...member.identities])
            if (groups.get(key) === smaller) groups.set(key, larger);
        }
        smaller.length = 0;
        group = larger;
      }
      groups.set(identity, group);
    }
  }
  return new Set([...groups.values()].filter((group) => group.length > 0));
}

/** Which pages a mirror holds, and where each URL and fragment leads among them. */
export class PageIndex {
  readonly pages: Page[] = [];
  readonly #byKey = new Map<string, Page>();
  readonly #found = new Map<string, Page | undefined>();

  /** `mirrored` tells of the URLs that already have a file, which go before their copies. */
  constructor(store: PageStore, fates: Map<string, Fate>, source: string[], mirrored: (url: string) => boolean) {
    const records = Array.from(store.pages(), (record) => Object.assign(record, { file: '', hash: '' }));
    for (const group of groupsOf(records)) {
      const canonical = new Set(group.flatMap(({ identities }) => identities));
      const merit = ({ url }: Page): number =>
        Number(mirrored(url)) * 8 +
        Number(!/\.mdx?$/.test(url)) * 4 +
        Number(canonical.has(url)) * 2 +
        Number(source.includes(url));
      const [page, ...copies] = group.sort((a, b) => merit(b) - merit(a) || byPlainness(a.url, b.url)) as [
        Page,
        ...Page[],
      ];

      this.pages.push(page);
      this.#byKey.set(keyOf(page.url), page);
      for (const copy of copies) this.#alias(copy.url, page);
    }
    for (const [url, fate] of fates) {
      const hop = fate.kind === 'alias' ? fates.get(fate.to) : undefined;
      const page = fate.kind === 'alias' ? this.find(hop?.kind === 'alias' ? hop.to : fate.to) : undefined;
      if (page && !this.#byKey.has(keyOf(url))) this.#alias(url, page);
    }
    // A link that is dead only for its ending, such as /guide/ for /guide.html, works in the mirror.
    for (const [url, { kind }] of fates) {
      const page = kind === 'dead' ? this.find(url, true) : undefined;
      if (page) this.#byKey.set(keyOf(url), page);
    }
    this.#found.clear();
    this.#matchFragments(store);
  }

  /** The page that a URL without a fragment leads to. Markdown names pages loosely, without their endings. */
  find(url: string, isLoose = false): Page | undefined {
    if (!this.#found.has(url)) {
      if (this.#found.size >= MAX_REMEMBERED) this.#found.clear();
      this.#found.set(url, this.#byKey.get(keyOf(normaliseUrl(url) ?? '')));
    }
    const exact = this.#found.get(url);
    if (exact || !(isLoose || /\.mdx?$/.test(url))) return exact;
    const stem = url.replace(/(\.mdx?|\/)$/, '');
    const guesses = [
      ...pagesBehind(`${stem}.md`),
      ...['.md', '.mdx', '/index.md', '/index.html'].map((end) => stem + end),
    ];
    return guesses.map((guess) => this.#byKey.get(keyOf(normaliseUrl(guess) ?? ''))).find(Boolean);
  }

  /** The page and the id that a link on `from` asks for. */
  follow(link: string, from: Page): { page: Page; id: string } | undefined {
    const [url, fragment] = splitFragment(link);
    const page = this.find(url, from.isMarkdown);
    return page && { page, id: percentDecode(fragment.replace(/:~:.*/s, '')) };
  }

  #alias(url: string, page: Page): void {
    this.#byKey.set(keyOf(url), page);
    page.aliases ??= [];
    page.aliases.push(url);
  }

  #matchFragments(store: PageStore): void {
    for (const [url, links] of store.lists('deepLinks')) {
      const from = this.#byKey.get(keyOf(url));
      for (const link of from?.url === url ? links : []) {
        const target = this.follow(link, from as Page);
        if (target?.id) target.page.fragments = (target.page.fragments ?? new Map()).set(target.id, false);
      }
    }
    for (const [url, ids] of store.lists('ids')) {
      const page = this.#byKey.get(keyOf(url));
      for (const id of page?.url === url ? ids : []) if (page?.fragments?.has(id)) page.fragments.set(id, true);
    }
  }
}
