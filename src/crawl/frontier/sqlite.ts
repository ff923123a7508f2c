import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Database } from '../../store/index.js';
import type { Task } from '../messages.js';
import { hostOf } from '../rules/urls.js';
import { type Entry, type Frontier, WAITING } from './frontier.js';

// A skipped URL has no task. A waiting one has a host until it is taken.
const MIGRATIONS = [
  `CREATE TABLE urls (id TEXT NOT NULL UNIQUE, fate TEXT, host TEXT, priority REAL, task TEXT);
   CREATE INDEX queue ON urls (host, priority DESC) WHERE host IS NOT NULL;
   CREATE TABLE claims (key TEXT PRIMARY KEY, owner TEXT NOT NULL) WITHOUT ROWID;
   CREATE TABLE notes (name TEXT PRIMARY KEY, text TEXT NOT NULL);`,
];
const QUEUE = `INSERT INTO urls VALUES (?, '${WAITING}', ?, ?, ?) ON CONFLICT (id) DO UPDATE
  SET fate = excluded.fate, host = excluded.host, priority = excluded.priority, task = excluded.task WHERE task IS NULL`;
const BATCH = 1000;
const NEXT = 'SELECT rowid, task FROM urls WHERE host = ? ORDER BY priority DESC, rowid LIMIT 1';

function tally(counts: Map<string, number>, host: string, change: number): void {
  const count = (counts.get(host) ?? 0) + change;
  // Setting it anew sends the host to the back of the line.
  counts.delete(host);
  if (count > 0) counts.set(host, count);
}

export class SqliteFrontier implements Frontier {
  readonly #waiting = new Map<string, number>();
  readonly #underWay = new Map<string, number>();
  #backlog = 0;
  #isBegun = false;

  private constructor(
    private readonly database: Database,
    private readonly scratch: string | undefined,
  ) {}

  /** Without a path, it lives in a temporary file, so that memory stays flat. */
  static async open(path?: string): Promise<SqliteFrontier> {
    const scratch = path === undefined ? mkdtempSync(join(tmpdir(), 'sitesift-')) : undefined;
    const database = await Database.open(path ?? join(scratch as string, 'frontier.db'), MIGRATIONS);
    if (scratch) database.tune('synchronous = OFF');
    const frontier = new SqliteFrontier(database.expectManyWrites(), scratch);
    frontier.#recover();
    return frontier;
  }

  async add(entries: Entry[]): Promise<Entry[]> {
    return this.#commit(() => entries.filter((entry) => this.#insert(entry)));
  }

  async take(count: number, perHost: number): Promise<Task[]> {
    const tasks: Task[] = [];
    this.#begin();
    while (tasks.length < count) {
      const host = this.#leastBusyHost(perHost);
      const row = host === undefined ? undefined : this.database.get<{ rowid: number; task: string }>(NEXT, host);
      if (host === undefined || !row) break;
      this.database.run('UPDATE urls SET host = NULL WHERE rowid = ?', row.rowid);
      this.#countWaiting(host, -1);
      tally(this.#underWay, host, 1);
      tasks.push(JSON.parse(row.task));
    }
    return tasks;
  }

  async settle(task: Task, fate: string, found: Entry[]): Promise<Entry[]> {
    tally(this.#underWay, hostOf(task.url), -1);
    return this.#commit(() => {
      this.database.run("UPDATE urls SET fate = ?, task = '', host = NULL WHERE id = ?", fate, task.id);
      return found.filter((entry) => this.#insert(entry));
    });
  }

  async cover({ id }: Task): Promise<void> {
    this.database.run("INSERT OR IGNORE INTO urls (id, task) VALUES (?, '')", id);
  }

  async has(id: string): Promise<boolean> {
    return this.database.get('SELECT 1 FROM urls WHERE id = ? AND task IS NOT NULL', id) !== undefined;
  }

  async claim(key: string, owner: string): Promise<string> {
    this.#begin();
    if (this.database.run('INSERT OR IGNORE INTO claims VALUES (?, ?)', key, owner) > 0) return owner;
    return this.database.get<{ owner: string }>('SELECT owner FROM claims WHERE key = ?', key)?.owner ?? owner;
  }

  async backlog(): Promise<number> {
    return this.#backlog;
  }

  async counts(): Promise<Record<string, number>> {
    const rows = this.database.all<{ fate: string; count: number }>(
      'SELECT fate, count(*) AS count FROM urls WHERE fate IS NOT NULL GROUP BY fate',
    );
    return Object.fromEntries(rows.map(({ fate, count }) => [fate, count]));
  }

  async notes(): Promise<Map<string, string>> {
    const rows = this.database.all<{ name: string; text: string }>('SELECT name, text FROM notes ORDER BY rowid');
    return new Map(rows.map(({ name, text }) => [name, text]));
  }

  async note(name: string, text: string): Promise<void> {
    this.#commit(() => this.database.run('INSERT OR REPLACE INTO notes VALUES (?, ?)', name, text));
  }

  /** Every URL, in batches, oldest first. One that was only skipped has no task, and one that is settled an empty one. */
  *urls(): Generator<{ id: string; fate: string | null; task: string | null }[]> {
    yield* this.#batches('SELECT rowid AS key, id, fate, task FROM urls WHERE rowid > ? ORDER BY rowid', 0);
  }

  *claims(): Generator<{ key: string; owner: string }[]> {
    yield* this.#batches('SELECT key, owner FROM claims WHERE key > ? ORDER BY key', '');
  }

  *#batches<Row>(query: string, first: string | number): Generator<Row[]> {
    for (let after = first; ; ) {
      const rows = this.database.all<Row & { key: string | number }>(`${query} LIMIT ${BATCH}`, after);
      const last = rows.at(-1);
      if (!last) return;
      after = last.key;
      yield rows;
    }
  }

  async close(): Promise<void> {
    this.#abandon();
    this.database.close();
    if (this.scratch) rmSync(this.scratch, { recursive: true, force: true });
  }

  /** What is taken or claimed waits for the next commit. A kill may lose it, since it is then simply done again. */
  #begin(): void {
    if (!this.#isBegun) this.database.exec('BEGIN');
    this.#isBegun = true;
  }

  #commit<T>(work: () => T): T {
    this.#begin();
    try {
      const result = work();
      this.database.exec('COMMIT');
      this.#isBegun = false;
      return result;
    } finally {
      this.#abandon();
    }
  }

  #abandon(): void {
    try {
      if (this.#isBegun) this.database.exec('ROLLBACK');
    } catch {
      // After a full disk, SQLite has rolled back already.
    }
    this.#isBegun = false;
  }

  #insert({ task, skip }: Entry): boolean {
    if (skip) return this.database.run('INSERT OR IGNORE INTO urls (id, fate) VALUES (?, ?)', task.id, skip) > 0;
    const isNew = this.database.run(QUEUE, task.id, hostOf(task.url), task.priority ?? 0, JSON.stringify(task)) > 0;
    if (isNew) this.#countWaiting(hostOf(task.url), 1);
    return isNew;
  }

  #countWaiting(host: string, change: number): void {
    tally(this.#waiting, host, change);
    this.#backlog += change;
  }

  #leastBusyHost(perHost: number): string | undefined {
    let best: string | undefined;
    let fewest = perHost;
    for (const host of this.#waiting.keys()) {
      const busy = this.#underWay.get(host) ?? 0;
      if (busy < fewest) [best, fewest] = [host, busy];
      if (fewest === 0) break;
    }
    return best;
  }

  #recover(): void {
    const { database } = this;
    for (const row of database.all<{ task: string }>(
      'SELECT task FROM urls WHERE fate = ? AND host IS NULL',
      WAITING,
    )) {
      const task: Task = JSON.parse(row.task);
      database.run('UPDATE urls SET host = ? WHERE id = ?', hostOf(task.url), task.id);
    }
    const hosts = database.all<{ host: string; count: number }>(
      'SELECT host, count(*) AS count FROM urls WHERE host IS NOT NULL GROUP BY host',
    );
    for (const { host, count } of hosts) this.#countWaiting(host, count);
  }
}
