import type { Failure } from '../core/index.js';
import { Sketches } from '../crawl/index.js';
import type { Listing } from '../discover/index.js';
import { Database } from '../store/index.js';
import type { Draft } from './drafts/draft.js';
import type { DraftedPage } from './drafts/mirror.worker.js';
import type { Outline } from './drafts/outline.js';
import type { ManifestMedia } from './manifest.js';

/** What is known of a page, apart from its content. */
export interface PageRecord extends Omit<DraftedPage, 'draft' | 'outline' | 'sketched'> {
  url: string;
  identities: string[];
  depth?: number;
  etag?: string;
  lastModified?: string;

  variesByAccept?: boolean;
  /** Where its content came from, when the site's own Markdown took the place of its HTML. */
  twinUrl?: string;
  /** It was not fetched whole this time, so its draft was read back from its file. */
  isKept?: boolean;
  /** In an update, the page that led to it. */
  foundOn?: string;
}

/** What became of a URL that gave no page. */
export type Fate =
  | { kind: 'unchanged' | 'dead'; foundOn?: string }
  | { kind: 'alias'; to: string }
  | { kind: 'failed'; error: Failure['error'] };

const MIGRATIONS = [
  `CREATE TABLE pages (url TEXT NOT NULL UNIQUE, record TEXT, ids TEXT, deepLinks TEXT, outline TEXT, markdown TEXT);
   CREATE TABLE fates (url TEXT PRIMARY KEY, fate TEXT NOT NULL) WITHOUT ROWID;
   CREATE TABLE listings (url TEXT NOT NULL UNIQUE, section TEXT, markdownUrl TEXT);`,
  'CREATE TABLE media (url TEXT PRIMARY KEY, entry TEXT NOT NULL) WITHOUT ROWID',
  Sketches.TABLE,
];
const BATCH = 1000;

/** Holds a mirror's pages on disk from when they are fetched until their links can be settled. */
export class PageStore {
  readonly sketches: Sketches;

  private constructor(private readonly database: Database) {
    this.sketches = new Sketches(database);
  }

  static async open(path: string): Promise<PageStore> {
    return new PageStore((await Database.open(path, MIGRATIONS)).expectManyWrites());
  }

  addPage(record: PageRecord, { markdown, ids, deepLinks }: Draft, outline: Outline): void {
    const json = [record, ids, deepLinks, outline].map((value) => JSON.stringify(value));
    this.database.run('INSERT OR REPLACE INTO pages VALUES (?, ?, ?, ?, ?, ?)', record.url, ...json, markdown);
  }

  replaceDraft(record: PageRecord, draft: Draft): void {
    this.addPage(record, draft, this.outline(record.url));
  }

  removePage(url: string): void {
    this.database.run('DELETE FROM pages WHERE url = ?', url);
  }

  addFate(url: string, fate: Fate): void {
    this.database.run('INSERT OR REPLACE INTO fates VALUES (?, ?)', url, JSON.stringify(fate));
  }

  addListing({ url, section, source, markdownUrl }: Listing): void {
    // Docsify's files link by rules of its own, which only the rendered page shows.
    const twin = source === 'docsify' ? undefined : markdownUrl;
    this.database.run('INSERT OR IGNORE INTO listings VALUES (?, ?, ?)', url, section, twin);
  }

  addMedia(entry: ManifestMedia): void {
    this.database.run('INSERT OR REPLACE INTO media VALUES (?, ?)', entry.url, JSON.stringify(entry));
  }

  media(url: string): ManifestMedia | undefined {
    const row = this.database.get<{ entry: string }>('SELECT entry FROM media WHERE url = ?', url);
    return row && JSON.parse(row.entry);
  }

  /** In the order of their URLs. */
  *pages(): Generator<PageRecord> {
    for (const { value } of this.#scan('record')) yield JSON.parse(value);
  }

  record(url: string): PageRecord | undefined {
    return JSON.parse(this.#cell('record', url) ?? 'null') ?? undefined;
  }

  /** One list of each page. */
  *lists(column: 'ids' | 'deepLinks'): Generator<[url: string, items: string[]]> {
    for (const { url, value } of this.#scan(column)) yield [url, JSON.parse(value)];
  }

  fates(): Map<string, Fate> {
    const rows = this.database.all<{ url: string; fate: string }>('SELECT url, fate FROM fates ORDER BY url');
    return new Map(rows.map(({ url, fate }) => [url, JSON.parse(fate)]));
  }

  /** In the order that the site's lists gave them. */
  listings(): Map<string, { section: string | null; markdownUrl: string | null }> {
    type Row = { url: string; section: string | null; markdownUrl: string | null };
    return new Map(this.database.all<Row>('SELECT * FROM listings ORDER BY rowid').map((row) => [row.url, row]));
  }

  markdown(url: string): string {
    return this.#cell('markdown', url) ?? '';
  }

  outline(url: string): Outline {
    return JSON.parse(this.#cell('outline', url) ?? '{}');
  }

  clear(): void {
    this.database.exec('DELETE FROM pages; DELETE FROM fates; DELETE FROM listings; DELETE FROM sketches');
  }

  together(work: () => void): void {
    this.database.transaction(work);
  }

  close(): void {
    this.database.close();
  }

  #cell(column: string, url: string): string | undefined {
    return this.database.get<{ value: string }>(`SELECT ${column} AS value FROM pages WHERE url = ?`, url)?.value;
  }

  *#scan(column: string): Generator<{ url: string; value: string }> {
    const sql = `SELECT url, ${column} AS value FROM pages WHERE url > ? ORDER BY url LIMIT ${BATCH}`;
    for (let after: string | undefined = ''; after !== undefined; ) {
      const rows: { url: string; value: string }[] = this.database.all(sql, after);
      yield* rows;
      after = rows.at(-1)?.url;
    }
  }
}
