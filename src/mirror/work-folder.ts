import { existsSync, mkdirSync, readFileSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf, SitesiftError } from '../core/index.js';
import { Database, fileError } from '../store/index.js';

export const STATE_FOLDER = '.sitesift';
/** Lists the files that a run has begun to write, until its manifest does. */
export const JOURNAL = 'written';

/** The system frees a SQLite lock when its process dies, so a killed run leaves none behind. */
async function lock(path: string, folder: string): Promise<Database> {
  const database = await Database.open(path, []);
  try {
    database.exec('PRAGMA busy_timeout = 0; BEGIN IMMEDIATE');
    return database;
  } catch (error) {
    database.close();
    if (!/locked|busy/i.test(messageOf(error))) throw error;
    throw new SitesiftError('FOLDER_BUSY', `Another sitesift is writing to ${folder}. Wait for it to end, or stop it.`);
  }
}

export function removeIfEmpty(path: string): void {
  try {
    rmdirSync(path);
  } catch {
    // It holds something, so it stays.
  }
}

/** Where an unfinished mirror keeps its state. One run at a time holds it. */
export class WorkFolder {
  private constructor(
    private readonly root: string,
    private readonly guard: Database,
    /** The mirror's folder, if this run made it. */
    private readonly created: string | undefined,
  ) {}

  /** A dry run works in a temporary folder, and leaves the mirror's alone. */
  static async open(folder: string, isDryRun: boolean): Promise<WorkFolder> {
    const root = isDryRun ? await mkdtemp(join(tmpdir(), 'sitesift-')) : join(folder, STATE_FOLDER);
    const created = isDryRun || existsSync(folder) ? undefined : folder;
    try {
      mkdirSync(root, { recursive: true });
      return new WorkFolder(root, await lock(join(root, 'lock'), folder), created);
    } catch (error) {
      throw fileError('write', folder, error);
    }
  }

  /** For what belongs to one set of options. */
  path(name: string): string {
    return join(this.root, 'run', name);
  }

  /** For what outlasts a change of options. */
  lastingPath(name: string): string {
    return join(this.root, name);
  }

  /** Keeps the state of an earlier run only if it had the same signature. Returns whether there was one. */
  resume(signature: string): boolean {
    const path = this.path('signature');
    try {
      if (existsSync(path) && readFileSync(path, 'utf8') === signature) return true;
      this.discardRun();
      mkdirSync(this.path(''));
      writeFileSync(this.lastingPath('.gitignore'), '*\n');
      writeFileSync(path, signature);
      return false;
    } catch (error) {
      throw fileError('write', this.root, error);
    }
  }

  /** Moved aside first, so that a kill cannot leave half of a run to be resumed. */
  discardRun(): void {
    const trash = this.lastingPath('trash');
    rmSync(trash, { recursive: true, force: true });
    if (existsSync(this.path(''))) renameSync(this.path(''), trash);
    rmSync(trash, { recursive: true, force: true });
  }

  /** Unless there is a run to resume or a record of written files, nothing is left behind. */
  close(): void {
    const isNeeded = existsSync(this.path('')) || existsSync(this.lastingPath(JOURNAL));
    this.guard.exec('ROLLBACK');
    this.guard.close();
    if (isNeeded) return;
    rmSync(this.root, { recursive: true, force: true });
    if (this.created) removeIfEmpty(this.created);
  }
}
