import { randomUUID } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Failure } from '../core/index.js';
import { Database, fileError } from '../store/index.js';
import type { Ending, Job, JobRequest, Recorder } from './job.js';

const MIGRATIONS = [
  `CREATE TABLE jobs (
     id TEXT PRIMARY KEY, kind TEXT NOT NULL, status TEXT NOT NULL, created_at INTEGER NOT NULL,
     owner TEXT, seen_at INTEGER, starts INTEGER NOT NULL DEFAULT 0,
     completed INTEGER NOT NULL DEFAULT 0, expected INTEGER NOT NULL DEFAULT 0, ending TEXT, expires_at INTEGER);
   CREATE INDEX jobs_by_expiry ON jobs (expires_at);
   CREATE TABLE requests (job TEXT PRIMARY KEY, json TEXT NOT NULL);
   CREATE TABLE results (job TEXT NOT NULL, position INTEGER NOT NULL, key TEXT, json TEXT NOT NULL,
     UNIQUE (job, position), UNIQUE (job, key));
   CREATE TABLE remarks (job TEXT NOT NULL, kind TEXT NOT NULL, key TEXT NOT NULL, json TEXT NOT NULL,
     UNIQUE (job, kind, key))`,
  `CREATE TABLE hooks (job TEXT PRIMARY KEY, target TEXT NOT NULL,
     step INTEGER NOT NULL DEFAULT 0, tries INTEGER NOT NULL DEFAULT 0, due_at INTEGER NOT NULL DEFAULT 0)`,
];

const UNFINISHED = 'expires_at IS NULL';
/** Results deleted at a time, so that a large job's expiry holds up nobody. */
const DELETED_AT_ONCE = 200;

interface Row {
  id: string;
  kind: string;
  status: Job['status'];
  created_at: number;
  completed: number;
  expected: number;
  ending: string | null;
  expires_at: number | null;
}

interface Remarks {
  failure: Failure & { at: number };
  forbidden: string;
  warning: string;
}

export interface Unfinished {
  id: string;
  owner: string | null;
  seenAt: number;
  /** Times that it began and was cut short by a crash. */
  starts: number;
}

/** How far a job's hook has been told. */
export interface Hook {
  job: string;
  /** As JSON. */
  target: string;
  step: number;
  /** Failed tries in a row. */
  tries: number;
  dueAt: number;
}

/** Jobs and their results, in a database that several servers may share. */
export class JobStore {
  private constructor(
    private readonly database: Database,
    private readonly keptMs: number,
  ) {}

  static async open(folder: string, keptMs: number): Promise<JobStore> {
    try {
      // A request may hold a caller's cookies.
      mkdirSync(folder, { recursive: true, mode: 0o700 });
    } catch (error) {
      throw fileError('write', folder, error);
    }
    return new JobStore(await Database.open(join(folder, 'jobs.db'), MIGRATIONS), keptMs);
  }

  create({ hook, ...request }: JobRequest, owner: string, expected: number): string {
    const [id, now] = [randomUUID(), Date.now()];
    const insert = `INSERT INTO jobs (id, kind, status, created_at, owner, seen_at, expected) VALUES (?, ?, 'queued', ?, ?, ?, ?)`;
    this.database.transaction(() => {
      this.database.run(insert, id, request.kind, now, owner, now, expected);
      this.database.run('INSERT INTO requests VALUES (?, ?)', id, JSON.stringify(request));
      if (hook) this.database.run('INSERT INTO hooks (job, target) VALUES (?, ?)', id, JSON.stringify(hook));
    });
    return id;
  }

  get(id: string): Job | undefined {
    const row = this.database.get<Row>('SELECT * FROM jobs WHERE id = ?', id);
    const expiresAt = row?.expires_at ?? Date.now() + this.keptMs;
    if (!row || expiresAt <= Date.now()) return undefined;
    const { kind, status, completed, expected, created_at: createdAt } = row;
    return { ...JSON.parse(row.ending ?? '{}'), id, kind, status, completed, expected, createdAt, expiresAt };
  }

  /** Gone once the job has ended. */
  requestOf(id: string): JobRequest | undefined {
    const row = this.database.get<{ json: string }>('SELECT json FROM requests WHERE job = ?', id);
    return row && JSON.parse(row.json);
  }

  /** The JSON of the results from `skip` on: at least one, and then as many as fit. */
  results(id: string, skip: number, most: { count: number; bytes: number }): string[] {
    const page: string[] = [];
    for (let bytes = 0; page.length < most.count; ) {
      const sql = 'SELECT json FROM results WHERE job = ? AND position = ?';
      const { json } = this.database.get<{ json: string }>(sql, id, skip + page.length) ?? {};
      bytes += Buffer.byteLength(json ?? '');
      if (json === undefined || (page.length > 0 && bytes > most.bytes)) break;
      page.push(json);
    }
    return page;
  }

  remarks<Kind extends keyof Remarks>(id: string, kind: Kind): Remarks[Kind][] {
    const sql = 'SELECT json FROM remarks WHERE job = ? AND kind = ? ORDER BY rowid';
    return this.database.all<{ json: string }>(sql, id, kind).map(({ json }) => JSON.parse(json));
  }

  /** The oldest first. */
  unfinished(): Unfinished[] {
    return this.database.all(
      `SELECT id, owner, seen_at AS seenAt, starts FROM jobs WHERE ${UNFINISHED} ORDER BY rowid`,
    );
  }

  /** Whether this owner was the one to get it. */
  adopt({ id, owner: former }: Unfinished, owner: string): boolean {
    const sql = `UPDATE jobs SET owner = ?, seen_at = ?, status = 'queued' WHERE id = ? AND owner IS ? AND ${UNFINISHED}`;
    return this.database.run(sql, owner, Date.now(), id, former) > 0;
  }

  renew(owner: string): void {
    this.database.run(`UPDATE jobs SET seen_at = ? WHERE owner = ? AND ${UNFINISHED}`, Date.now(), owner);
  }

  /** Leaves an owner's jobs to the next server. A clean stop counts against none of them. */
  release(owner: string): void {
    const changes = `owner = NULL, starts = starts - (status = 'running'), status = 'queued'`;
    this.database.run(`UPDATE jobs SET ${changes} WHERE owner = ? AND ${UNFINISHED}`, owner);
  }

  /** Marks a job as running, and clears what an earlier start left that this one will find again. */
  begin(id: string): Recorder {
    const { database } = this;
    database.transaction(() => {
      database.run('DELETE FROM results WHERE job = ? AND key IS NULL', id);
      database.run('DELETE FROM remarks WHERE job = ?', id);
      const changes = `status = 'running', starts = starts + 1, completed = (SELECT count(*) FROM results WHERE job = id)`;
      database.run(`UPDATE jobs SET ${changes} WHERE id = ? AND ${UNFINISHED}`, id);
    });
    const countOf = (): number => this.get(id)?.completed ?? 0;
    let expected = -1;
    return {
      get count() {
        return countOf();
      },
      add: (result, key) => this.#add(id, JSON.stringify(result), key),
      has: (key) => database.get('SELECT 1 FROM results WHERE job = ? AND key = ?', id, key) !== undefined,
      fail: (failure) => this.#remark(id, 'failure', failure.url, { ...failure, at: Date.now() }),
      forbid: (url) => this.#remark(id, 'forbidden', url, url),
      warn: (message) => this.warn(id, message),
      expect(total) {
        if (total !== expected) database.run('UPDATE jobs SET expected = ? WHERE id = ?', total, id);
        expected = total;
      },
    };
  }

  warn(id: string, message: string): void {
    this.#remark(id, 'warning', message, message);
  }

  /** Those that have waited longest come first. */
  dueHooks(): Hook[] {
    const sql = 'SELECT job, target, step, tries, due_at AS dueAt FROM hooks WHERE due_at <= ? ORDER BY due_at';
    return this.database.all(sql, Date.now());
  }

  /** Makes a hook due after a time, and updates `hook` to match. False if another server has moved it meanwhile. */
  moveHook(hook: Hook, afterMs: number, changes: Partial<Hook> = {}): boolean {
    const moved = { ...hook, ...changes, dueAt: Date.now() + afterMs };
    const sql = 'UPDATE hooks SET step = ?, tries = ?, due_at = ? WHERE job = ? AND step = ? AND due_at = ?';
    const isMoved = this.database.run(sql, moved.step, moved.tries, moved.dueAt, hook.job, hook.step, hook.dueAt) > 0;
    if (isMoved) Object.assign(hook, moved);
    return isMoved;
  }

  deleteHook(id: string): void {
    this.database.run('DELETE FROM hooks WHERE job = ?', id);
  }

  /** False if it had ended already. */
  end(id: string, { status, ...ending }: Ending): boolean {
    return this.database.transaction(() => {
      this.database.run('DELETE FROM requests WHERE job = ?', id);
      const sql = `UPDATE jobs SET status = ?, ending = ?, expires_at = ? WHERE id = ? AND ${UNFINISHED}`;
      return this.database.run(sql, status, JSON.stringify(ending), Date.now() + this.keptMs, id) > 0;
    });
  }

  /** Deletes a little of what has expired. False when nothing is left to delete. */
  deleteSomeExpired(): boolean {
    const { id } = this.database.get<Row>('SELECT id FROM jobs WHERE expires_at <= ? LIMIT 1', Date.now()) ?? {};
    if (id === undefined) return false;
    this.database.transaction(() => {
      const sql = 'DELETE FROM results WHERE rowid IN (SELECT rowid FROM results WHERE job = ? LIMIT ?)';
      if (this.database.run(sql, id, DELETED_AT_ONCE) === DELETED_AT_ONCE) return;
      this.database.run('DELETE FROM remarks WHERE job = ?', id);
      this.deleteHook(id);
      this.database.run('DELETE FROM jobs WHERE id = ?', id);
    });
    return true;
  }

  close(): void {
    this.database.close();
  }

  #remark<Kind extends keyof Remarks>(id: string, kind: Kind, key: string, value: Remarks[Kind]): void {
    this.database.run('INSERT OR IGNORE INTO remarks VALUES (?, ?, ?, ?)', id, kind, key, JSON.stringify(value));
  }

  #add(id: string, json: string, key: string | undefined): void {
    this.database.transaction(() => {
      const sql = `INSERT OR IGNORE INTO results SELECT id, completed, ?, ? FROM jobs WHERE id = ? AND ${UNFINISHED}`;
      if (this.database.run(sql, key, json, id) > 0)
        this.database.run('UPDATE jobs SET completed = completed + 1 WHERE id = ?', id);
    });
  }
}
