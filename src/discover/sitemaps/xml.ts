import { Parser } from 'htmlparser2';
import { squash } from '../../core/index.js';

export interface SitemapEntry {
  /** As written. */
  location: string;
  /** It names another sitemap, not a page. */
  isSitemap?: boolean;
  lastmod?: string;
  title?: string;
}

export interface SitemapParser {
  write(text: string): void;
  /** False until the text has shown itself to be a sitemap. */
  readonly isSitemap: boolean;
}

const ROOTS = new Set(['urlset', 'sitemapindex', 'rss', 'feed', 'rdf']);
const ENTRIES = new Set(['url', 'sitemap', 'item', 'entry']);
const DATES = new Set(['lastmod', 'updated', 'pubdate']);
const MAX_VALUE_LENGTH = 16_384;
const MAX_DEPTH = 10_000;

/** Reads a sitemap, a sitemap index, RSS or Atom as it arrives. Faulty XML loses at most the faulty entry. */
export class XmlSitemapParser implements SitemapParser {
  isSitemap = false;
  readonly #parser: Parser;
  #depth = 0;
  #text = '';
  #entry?: Partial<SitemapEntry> & { depth: number; prefix: string; translations: string[] };

  constructor(private readonly emit: (entry: SitemapEntry) => void) {
    this.#parser = new Parser(
      {
        onopentag: (name, attributes) => this.#open(name, attributes),
        onclosetag: (name) => this.#close(name),
        ontext: (text) => {
          if (this.#text.length < MAX_VALUE_LENGTH) this.#text += text;
        },
      },
      { xmlMode: true, lowerCaseTags: true },
    );
  }

  write(text: string): void {
    this.#parser.write(text);
  }

  #open(name: string, { href, rel, hreflang }: Record<string, string | undefined>): void {
    const local = name.slice(name.indexOf(':') + 1);
    this.#text = '';
    if (++this.#depth === 1) this.isSitemap ||= ROOTS.has(local);
    // The parser's cost grows with the square of the depth.
    if (this.#depth > MAX_DEPTH) throw new Error('its elements are never closed');
    if (!this.isSitemap) return;
    const entry = this.#entry;
    if (ENTRIES.has(local) && (!entry || name === entry.prefix + local)) {
      this.#finish();
      const prefix = name.slice(0, -local.length);
      this.#entry = { depth: this.#depth, prefix, isSitemap: local === 'sitemap', translations: [] };
    } else if (entry && local === 'link' && href && (rel ?? 'alternate') === 'alternate') {
      if (hreflang) entry.translations.push(href);
      else if (this.#depth === entry.depth + 1) entry.location ??= href;
    }
  }

  #close(name: string): void {
    const entry = this.#entry;
    const depth = this.#depth--;
    if (!entry) return;
    if (depth === entry.depth) this.#finish();
    // Extensions such as image:loc lie deeper, or have another prefix.
    if (depth !== entry.depth + 1 || !name.startsWith(entry.prefix)) return;
    const field = name.slice(entry.prefix.length);
    const value = this.#text.trim() || undefined;
    if (field === 'loc' || field === 'link') entry.location ??= value;
    else if (field === 'title') entry.title = value && squash(value);
    else if (DATES.has(field)) entry.lastmod = value;
  }

  #finish(): void {
    if (!this.#entry) return;
    const { location, isSitemap, lastmod, title, translations } = this.#entry;
    this.#entry = undefined;
    if (location) this.emit({ location, isSitemap, lastmod, title });
    for (const translation of translations) if (translation !== location) this.emit({ location: translation });
  }
}
