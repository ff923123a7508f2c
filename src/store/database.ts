import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import type Libsql from 'libsql';
import { messageOf, SitesiftError } from '../core/index.js';

export type SqlValue = string | number | boolean | Uint8Array | null | undefined;

const BUSY_TIMEOUT_MS = 10_000;

// libsql aborts the whole process when it is handed a boolean, or a buffer outside an array.
const bindable = (values: SqlValue[]): unknown[] =>
  values.map((value) => {
    if (typeof value === 'boolean') return Number(value);
    return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.length) : (value ?? null);
  });

function withBuffers<Row>(row: Record<string, unknown>): Row {
  for (const name in row) if (row[name] instanceof ArrayBuffer) row[name] = Buffer.from(row[name]);
  return row as Row;
}

const connect = (path: string): Libsql.Database => {
  const Connection: typeof Libsql = createRequire(import.meta.url)('libsql');
  const connection = new Connection(path);
  connection.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
  return connection;
};

/**
 * A SQLite file that several processes may share. Parameters are written `?`, and only a migration may create a table.
 *
 * libsql keeps a connection's own file open after `close()` once a statement was prepared, and Windows can then neither
 * move nor delete it. So the file is attached to a connection in memory, and detaching it really closes it.
 */
export class Database {
  readonly #statements = new Map<string, Libsql.Statement<unknown[]>>();
  #isAttached = false;

  private constructor(
    private readonly connection: Libsql.Database,
    private readonly path: string,
  ) {}

  /**
   * Opens or creates a database, or `:memory:`. Step n of `migrations` is the SQL that leads from format
   * version n to n + 1, so a released step is never changed, only followed by another.
   */
  static async open(path: string, migrations: string[]): Promise<Database> {
    return Database.openSync(path, migrations);
  }

  /** For a caller that cannot wait, such as a selector. */
  static openSync(path: string, migrations: string[]): Database {
    let database: Database | undefined;
    try {
      database = new Database(connect(':memory:'), path);
      if (path === ':memory:') database.exec(migrations.join(';\n'));
      else database.#attach(migrations);
      return database;
    } catch (error) {
      database?.close();
      throw storeError(path, error);
    }
  }

  /** For the state of one run: lets the log grow to 32 MB, not 4, since each checkpoint waits for the disk. */
  expectManyWrites(): this {
    this.exec('PRAGMA wal_autocheckpoint = 8000');
    return this;
  }

  exec(sql: string): void {
    this.#guard(() => this.connection.exec(sql));
  }

  /** Returns how many rows changed. */
  run(sql: string, ...values: SqlValue[]): number {
    return this.#guard(() => this.#prepare(sql).run(bindable(values)).changes);
  }

  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    const rows = this.#guard(() => this.#prepare(sql).all(bindable(values))) as Record<string, unknown>[];
    return rows.map(withBuffers<Row>);
  }

  get<Row>(sql: string, ...values: SqlValue[]): Row | undefined {
    // `all` would leave a native cursor behind until the event loop next turns, which a long loop of reads cannot afford.
    const row = this.#guard(() => this.#prepare(sql).get(bindable(values))) as Record<string, unknown> | undefined;
    if (!row) return undefined;
    const { _metadata, ...columns } = row;
    return withBuffers<Row>(columns);
  }

  /** Does all of `work` or none of it. Inside another transaction, it joins that one. */
  transaction<T>(work: () => T): T {
    if (this.connection.inTransaction) return work();
    this.exec('BEGIN IMMEDIATE');
    try {
      const result = work();
      this.exec('COMMIT');
      return result;
    } catch (error) {
      if (this.connection.inTransaction) this.exec('ROLLBACK');
      throw error;
    }
  }

  /** Sets pragmas of the file, such as `synchronous = OFF`. */
  tune(...pragmas: string[]): void {
    for (const pragma of pragmas) this.exec(`PRAGMA ${this.#isAttached ? 'file.' : ''}${pragma}`);
  }

  /** Takes back a transaction that is still open. */
  close(): void {
    if (!this.connection.open) return;
    this.#statements.clear();
    try {
      if (this.connection.inTransaction) this.exec('ROLLBACK');
      if (this.#isAttached) this.exec('DETACH file');
    } finally {
      this.connection.close();
    }
  }

  #attach(migrations: string[]): void {
    const { path } = this;
    mkdirSync(dirname(path), { recursive: true });
    // An absolute path cannot be taken for a `file:` URI.
    this.run('ATTACH ? AS file', resolve(path));
    this.#isAttached = true;
    this.tune('journal_mode = WAL', 'synchronous = NORMAL');
    const version = (): number => this.all<{ user_version: number }>('PRAGMA file.user_version')[0]?.user_version ?? 0;
    if (version() > migrations.length)
      throw new SitesiftError('NEWER_FORMAT', `${path} was written by a newer sitesift. Upgrade to open it.`);
    if (version() === migrations.length) return;
    // Tables are made through a connection of the file's own, which prepares no statement and so does close.
    const own = connect(resolve(path));
    try {
      own.exec('PRAGMA synchronous = NORMAL; BEGIN IMMEDIATE');
      for (const step of migrations.slice(version())) own.exec(step);
      own.exec(`PRAGMA user_version = ${migrations.length}; COMMIT`);
    } finally {
      own.close();
    }
    // Reading it makes this connection learn the new tables.
    this.exec('SELECT count(*) FROM file.sqlite_schema');
  }

  #prepare(sql: string): Libsql.Statement<unknown[]> {
    const statement = this.#statements.get(sql) ?? this.connection.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }

  #guard<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      throw storeError(this.path, error);
    }
  }
}

const storeError = (path: string, cause: unknown): SitesiftError =>
  cause instanceof SitesiftError
    ? cause
    : new SitesiftError('STORE_FAILED', `Cannot use ${path}: ${messageOf(cause)}.`, { cause });
