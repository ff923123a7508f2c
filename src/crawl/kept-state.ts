import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileError, homePath, type Lock, removeIfEmpty, tryLock } from '../store/index.js';

/** After this long, a stopped crawl is more likely forgotten than still wanted. */
const MAX_AGE_MS = 7 * 24 * 60 * 60 * 1000;

/** A folder can vanish under a run that is about to lock it. One that cannot be written fails every time. */
const MAX_FAULTS = 4;

const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true, maxRetries: 2 });

async function lockFolder(folder: string): Promise<Lock | undefined> {
  const path = join(folder, 'lock');
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const lock = tryLock(path);
    if (!lock || existsSync(path)) return lock;
    // A run that has just ended takes its folder with it.
    lock.close();
    throw new Error('its lock is gone');
  } catch (error) {
    throw fileError('write', folder, error);
  }
}

function isStale(folder: string): boolean {
  const isOld = (path: string): boolean =>
    Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now()) > MAX_AGE_MS;
  return isOld(folder) && readdirSync(folder).every((name) => isOld(join(folder, name)));
}

/** Where a crawl that has no folder of its own keeps its frontier, for the same command to find after a kill. */
export class KeptState {
  private constructor(
    readonly folder: string,
    private readonly guard: Lock,
  ) {}

  /** The same crawl may run several times at once, and each run then has a state of its own. */
  static async hold(key: string): Promise<KeptState> {
    const root = homePath('crawls');
    for (const name of existsSync(root) ? readdirSync(root) : [])
      if (isStale(join(root, name))) remove(join(root, name));
    for (let run = 1, faults = 0; ; run++) {
      const folder = join(root, `${key}-${run}`);
      const guard = await lockFolder(folder).catch((error) =>
        ++faults < MAX_FAULTS ? undefined : Promise.reject(error),
      );
      if (guard) return new KeptState(folder, guard);
    }
  }

  pathOf(name: string): string {
    return join(this.folder, name);
  }

  release(keeps: boolean): void {
    // The state goes while it is still locked, and the lock only once it is closed, as Windows demands.
    const files = keeps ? [] : readdirSync(this.folder);
    for (const name of files.filter((one) => !one.startsWith('lock'))) remove(this.pathOf(name));
    this.guard.close();
    if (keeps) return;
    try {
      remove(this.pathOf('lock'));
    } catch {
      // Another run has taken it already.
    }
    removeIfEmpty(this.folder);
  }
}
