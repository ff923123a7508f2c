import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../core/index.js';
import { Database, fileError, homePath } from '../store/index.js';

/** After this long, a stopped crawl is more likely forgotten than still wanted. */
const MAX_AGE_MS = 7 * 24 * 60 * 60 * 1000;

const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true });

/** The system frees a SQLite lock when its process dies. Gives nothing while another process holds it. */
async function tryLock(folder: string): Promise<Database | undefined> {
  let guard: Database | undefined;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    guard = await Database.open(join(folder, 'lock'), []);
    guard.exec('PRAGMA busy_timeout = 0; BEGIN IMMEDIATE');
    return guard;
  } catch (error) {
    guard?.close();
    if (/locked|busy/i.test(messageOf(error))) return undefined;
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
    private readonly guard: Database,
  ) {}

  /** The same crawl may run several times at once, and each run then has a state of its own. */
  static async hold(key: string): Promise<KeptState> {
    const root = homePath('crawls');
    for (const name of existsSync(root) ? readdirSync(root) : [])
      if (isStale(join(root, name))) remove(join(root, name));
    for (let run = 1; ; run++) {
      const folder = join(root, `${key}-${run}`);
      const guard = await tryLock(folder);
      if (guard) return new KeptState(folder, guard);
    }
  }

  get file(): string {
    return join(this.folder, 'frontier.db');
  }

  release(keeps: boolean): void {
    this.guard.exec('ROLLBACK');
    this.guard.close();
    if (!keeps) remove(this.folder);
  }
}
