import { existsSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { VERSION } from '../core/index.js';
import { Database, homePath, shortHash } from '../store/index.js';
import { stampFiles } from './sources.js';
import { MIGRATIONS, setState, stateOf, type UpdateOptions, update } from './store.js';

/** A folder of Markdown to search. */
export interface Source {
  /** Absolute. */
  dir: string;
  /** Each hit from the folder carries it. */
  library?: string;
  /** It wins over a folder that answers about as well. */
  preferred?: boolean;
  /** A text that changes whenever the files do. With it, they are not looked at for each query. */
  revision?: string;
}

/** Each folder has an index of its own, whatever it is searched together with. */
export interface FolderIndex {
  source: Source;
  database: Database;
}

/** An index is only a cache, so a new layout takes a new file. */
const FORMAT = 2;
const UNUSED_MS = 90 * 24 * 3600 * 1000;

const pathOf = ({ dir }: Source): string => homePath('search', `${shortHash(dir)}-${FORMAT}.db`);

function discard(path: string): void {
  for (const suffix of ['', '-wal', '-shm']) rmSync(path + suffix, { force: true });
}

/** Removes a folder's index if a fault's message names it, and says whether it did. */
export function discardIndex(source: Source, fault: string): boolean {
  const isAtFault = fault.includes(pathOf(source));
  if (isAtFault) discard(pathOf(source));
  return isAtFault;
}

/** Indexes live outside their folders, so nothing else would remove that of a folder which is gone. */
function discardUnused(): void {
  for (const name of readdirSync(homePath('search')).filter((name) => name.endsWith('.db'))) {
    const used = statSync(homePath('search', name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - used > UNUSED_MS) discard(homePath('search', name));
  }
}

/** Opens a folder's index, and brings it in step with the files. */
export async function openIndex(source: Source, options: UpdateOptions): Promise<FolderIndex> {
  const path = pathOf(source);
  const isNew = !existsSync(path);
  const database = await Database.open(path, MIGRATIONS);
  try {
    if (isNew) discardUnused();
    else utimesSync(path, new Date(), new Date());
    const revision = source.revision && `${source.revision} ${VERSION}`;
    if (!revision || stateOf(database, 'revision') !== revision) {
      await update(database, source.dir, new Map(stampFiles(source.dir)), options);
      if (revision) setState(database, 'revision', revision);
    }
    return { source, database };
  } catch (error) {
    database.close();
    throw error;
  }
}
