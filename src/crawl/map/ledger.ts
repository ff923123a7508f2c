import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Listing } from '../../discover/index.js';
import { Database, type SqlValue } from '../../store/index.js';
import type { Check } from './found-url.js';

/** A URL's sources are stored as a bit for each. Those before `links` are lists. */
const SOURCES = [
  'sitemap',
  'llms.txt',
  'sphinx',
  'mkdocs',
  'mdbook',
  'mintlify',
  'docsify',
  'wayback',
  'search',
  'log',
  'input',
  'links',
  'redirect',
];
const bitOf = (source: string): number => 1 << SOURCES.indexOf(source);
const LISTED = `sources & ${bitOf('links') - 1}`;
const BATCH = 2000;

/** `html` and `file` answered; `moved` redirects; `unread` failed or is forbidden; `cut` was left out by a rule. */
export type Fate = 'html' | 'file' | 'moved' | 'dead' | 'unread' | 'cut';

export interface Row {
  id: number;
  url: string;
  sources: string[];
  title?: string;
  lastmod?: string;
  fate?: Fate;
  check?: Check;
  score?: number;
}

/** Which URLs a map shows. Without a check, one that only links name must have proved to be a page. */
const SHOWN = {
  named: `${LISTED} OR fate IN ('html', 'unread')`,
  untold: `told IS NULL AND (${LISTED} OR fate IN ('html', 'unread'))`,
  checked: `fate IS NOT NULL AND (fate != 'cut' OR ${LISTED})`,
  unvisited: `fate IS NULL OR (fate = 'cut' AND ${LISTED})`,
  unvisitedListed: `coalesce(fate, 'cut') = 'cut' AND ${LISTED}`,
};
export type Selection = keyof typeof SHOWN;

const ORDERS = {
  // Lists keep their order. Links are found in a race, so they are sorted.
  found: 'CASE WHEN rowid <= ?1 THEN rowid ELSE ?1 + 1 END, url',
  path: "replace(replace(url, '/', char(1)), '?', char(2))",
};
export type Order = keyof typeof ORDERS;

const SCHEMA = `CREATE TABLE urls (url TEXT NOT NULL UNIQUE, sources INTEGER NOT NULL, title TEXT, lastmod TEXT, fate TEXT, checked TEXT, score REAL, told INTEGER);
  CREATE TABLE links (page TEXT PRIMARY KEY, targets TEXT NOT NULL);
  CREATE TABLE queue (id INTEGER NOT NULL);`;
const NAME = `INSERT INTO urls (url, sources, title, lastmod) SELECT value->>0, value->>1, value->>2, value->>3 FROM json_each(?) WHERE true
  ON CONFLICT (url) DO UPDATE SET sources = sources | excluded.sources, title = coalesce(title, excluded.title), lastmod = coalesce(lastmod, excluded.lastmod)`;
const ROW = 'json_array(urls.rowid, url, sources, title, lastmod, fate, json(checked), score)';

type Stored = [
  id: number,
  url: string,
  sources: number,
  title: string | null,
  lastmod: string | null,
  fate: Fate | null,
  check: Check | null,
  score: number | null,
];

const toRow = ([id, url, bits, title, lastmod, fate, check, score]: Stored): Row => ({
  id,
  url,
  sources: SOURCES.filter((_, index) => bits & (1 << index)),
  title: title ?? undefined,
  lastmod: lastmod ?? undefined,
  fate: fate ?? undefined,
  check: check ?? undefined,
  score: score ?? undefined,
});

/** Every URL of one map, in a temporary file so that memory stays flat. Rows cross into SQLite in batches, as JSON. */
export class Ledger {
  #lastInOrder = 0;

  private constructor(
    private readonly database: Database,
    private readonly folder: string,
  ) {}

  static async open(): Promise<Ledger> {
    const folder = mkdtempSync(join(tmpdir(), 'sitesift-'));
    const database = await Database.open(join(folder, 'map.db'), [SCHEMA]);
    database.tune('journal_mode = OFF', 'synchronous = OFF', 'temp_store = FILE', 'cache_size = -16000');
    return new Ledger(database, folder);
  }

  name(listings: Listing[]): void {
    if (listings.length > 0)
      this.database.run(
        NAME,
        JSON.stringify(listings.map(({ url, source, title, lastmod }) => [url, bitOf(source), title, lastmod])),
      );
  }

  /** The URLs named so far keep their order. */
  fixOrder(): void {
    this.#lastInOrder = this.#number('SELECT coalesce(max(rowid), 0) AS value FROM urls');
  }

  settle(url: string, fate: Fate, check: Check, title?: string): void {
    const sql =
      "UPDATE urls SET fate = ?1, checked = ?2, title = coalesce(title, ?3) WHERE url = ?4 AND (?1 != 'cut' OR fate IS NULL)";
    this.database.run(sql, fate, JSON.stringify(check), title, url);
  }

  keepLinks(page: string, targets: string[]): void {
    this.database.run('INSERT OR REPLACE INTO links VALUES (?, ?)', page, JSON.stringify(targets));
  }

  /** For each dead URL, the pages that link to it. */
  deadLinks(): Map<string, string[]> {
    const sql = `SELECT value AS url, json_group_array(page) AS pages FROM links, json_each(targets)
      WHERE value IN (SELECT url FROM urls WHERE fate = 'dead') GROUP BY value`;
    const rows = this.database.all<{ url: string; pages: string }>(sql);
    return new Map(rows.map(({ url, pages }) => [url, JSON.parse(pages).sort()]));
  }

  score(scores: [id: number, score: number][]): void {
    this.database.run(
      'UPDATE urls SET score = value->>1 FROM json_each(?) WHERE urls.rowid = value->>0',
      JSON.stringify(scores),
    );
  }

  /** Whether a URL has proved to belong on the map since it was last asked about. */
  isNews(url: string): boolean {
    return this.database.run(`UPDATE urls SET told = 1 WHERE url = ? AND told IS NULL AND (${SHOWN.named})`, url) > 0;
  }

  /** All that `isNews` would be true for, in the map's order. */
  *news(): Generator<string[]> {
    for (const rows of this.batches('untold')) yield rows.map(({ url }) => url);
    this.database.run(`UPDATE urls SET told = 1 WHERE ${SHOWN.untold}`);
  }

  /** Counts no further than `most`, which keeps it cheap. */
  count(selection: Selection, most = -1): number {
    return this.#number(`SELECT count(*) AS value FROM (SELECT 1 FROM urls WHERE ${SHOWN[selection]} LIMIT ?)`, most);
  }

  /** Whether this source named any of these URLs. */
  names(source: string, urls: string[]): boolean {
    const sql = 'SELECT count(*) AS value FROM urls WHERE url IN (SELECT value FROM json_each(?)) AND sources & ?';
    return this.#number(sql, JSON.stringify(urls), bitOf(source)) > 0;
  }

  /** The first `limit` rows, the best scores first, and then in the given order. Use one such iteration at a time. */
  *batches(selection: Selection, order: Order = 'found', limit = -1): Generator<Row[]> {
    const best = `SELECT rowid, url FROM urls WHERE ${SHOWN[selection]} ORDER BY score DESC, ${ORDERS.found} LIMIT ?2`;
    this.database.run('DELETE FROM queue');
    const ordered = order === 'found' ? `(${best})` : `(${best}) ORDER BY ${ORDERS[order]}`;
    const size = this.database.run(`INSERT INTO queue SELECT rowid FROM ${ordered}`, this.#lastInOrder, limit);
    const sql = `SELECT json_group_array(${ROW} ORDER BY queue.rowid) AS rows FROM queue CROSS JOIN urls ON urls.rowid = id WHERE queue.rowid BETWEEN ? AND ?`;
    for (let first = 1; first <= size; first += BATCH) {
      const rows: Stored[] = JSON.parse(
        this.database.get<{ rows: string }>(sql, first, first + BATCH - 1)?.rows ?? '[]',
      );
      yield rows.map(toRow);
    }
  }

  close(): void {
    this.database.close();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  #number(sql: string, ...values: SqlValue[]): number {
    return this.database.get<{ value: number }>(sql, ...values)?.value ?? 0;
  }
}
