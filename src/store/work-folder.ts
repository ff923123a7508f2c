import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SitesiftError, usageError } from '../core/index.js';
import { fileError } from './files.js';
import { homePath } from './home.js';
import { pathInside, realPathOf, refuseLinksBelow } from './inside.js';
import { type Lock, tryLock } from './lock.js';

export const STATE_FOLDER = '.sitesift';
/** Lists the files that a run has begun to write, until its manifest does. */
export const JOURNAL = 'written';
/** What else a run keeps there. Only these are removed, since a folder of that name may hold more. */
const LASTING = ['notes', 'draft', 'trash', 'lock', 'lock-wal', 'lock-shm', '.gitignore'] as const;

export function removeIfEmpty(path: string): void {
  try {
    rmdirSync(path);
  } catch {
    // It holds something, so it stays.
  }
}

/** The state of an output folder's last run, if it is unfinished. It may have come from anyone, links and all. */
export function statePathOf(folder: string): string {
  const real = realPathOf(join(folder, STATE_FOLDER));
  if (real && real === realPathOf(homePath()))
    throw usageError(
      `${join(folder, STATE_FOLDER)} holds your settings, so ${folder} cannot be written. Name another folder.`,
    );
  const root = pathInside(folder, STATE_FOLDER);
  refuseLinksBelow(root);
  return root;
}

/** Where an unfinished run on an output folder keeps its state. One run at a time holds it. */
export class WorkFolder {
  private constructor(
    private readonly root: string,
    private readonly guard: Lock,
    /** The output folder, if this run made it. */
    private readonly created: string | undefined,
  ) {}

  /** A dry run works in a temporary folder, and leaves the output folder's alone. */
  static open(folder: string, isDryRun = false): WorkFolder {
    const created = isDryRun || existsSync(folder) ? undefined : folder;
    try {
      const root = isDryRun ? mkdtempSync(join(tmpdir(), 'sitesift-')) : statePathOf(folder);
      mkdirSync(root, { recursive: true });
      writeFileSync(join(root, '.gitignore'), '*\n');
      const guard = tryLock(join(root, 'lock'));
      if (guard) return new WorkFolder(root, guard, created);
    } catch (error) {
      throw fileError('write', folder, error);
    }
    throw new SitesiftError('FOLDER_BUSY', `Another sitesift is writing to ${folder}. Wait for it to end, or stop it.`);
  }

  /** For what belongs to one set of options. */
  path(name: string): string {
    return join(this.root, 'run', name);
  }

  /** For what outlasts a change of options. */
  lastingPath(name: typeof JOURNAL | (typeof LASTING)[number]): string {
    return join(this.root, name);
  }

  /** Keeps the state of an earlier run only if it had the same signature. Returns whether there was one. */
  resume(signature: string): boolean {
    const path = this.path('signature');
    try {
      if (existsSync(path) && readFileSync(path, 'utf8') === signature) return true;
      this.discardRun();
      mkdirSync(this.path(''));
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
    this.guard.close();
    if (isNeeded) return;
    for (const name of LASTING) rmSync(this.lastingPath(name), { recursive: true, force: true, maxRetries: 3 });
    removeIfEmpty(this.root);
    if (this.created) removeIfEmpty(this.created);
  }
}
