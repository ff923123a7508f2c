import { existsSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { messageOf, SitesiftError, VERSION } from '../core/index.js';
import { Database, homePath, shortHash } from '../store/index.js';
import { type Hit, rank } from './rank.js';
import { stampFiles } from './sources.js';
import { MIGRATIONS, type UpdateOptions, update } from './store.js';

const UNUSED_MS = 30 * 24 * 3600 * 1000;

function discard(path: string): void {
  for (const suffix of ['', '-wal', '-shm']) rmSync(path + suffix, { force: true });
}

/** Indexes live outside their folders, so nothing else would remove that of a folder which is gone. */
function discardUnused(): void {
  for (const name of readdirSync(homePath('search')).filter((name) => name.endsWith('.db'))) {
    const used = statSync(homePath('search', name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - used > UNUSED_MS) discard(homePath('search', name));
  }
}

/** The best passages in the Markdown files below `folders`, which are absolute paths. */
export async function search(
  query: string,
  folders: string[],
  options: UpdateOptions & { limit: number },
): Promise<Hit[]> {
  const files = new Map(folders.flatMap(stampFiles));
  if (files.size === 0) {
    const advice = 'Name the folder of a mirror or a skill, or save pages with `sitesift read --save`.';
    throw new SitesiftError(
      'NO_CONTENT',
      `${folders[0] ? `${folders[0]} has no Markdown file to search` : 'There is nothing to search'}. ${advice}`,
    );
  }
  // Another release may cut text into other terms.
  const path = homePath('search', `${shortHash([VERSION, ...folders].join('\n'))}.db`);
  async function attempt(): Promise<Hit[]> {
    const isNew = !existsSync(path);
    const database = await Database.open(path, MIGRATIONS);
    try {
      if (isNew) discardUnused();
      else utimesSync(path, new Date(), new Date());
      await update(database, files, options);
      return rank(database, query, options.limit);
    } finally {
      database.close();
    }
  }
  return attempt().catch((error) => {
    if (!/malformed|not a database|corrupt/.test(messageOf(error))) throw error;
    discard(path);
    return attempt();
  });
}
