import { tryParseUrl } from '../../core/index.js';
import { Database, homePath } from '../../store/index.js';

/** Where adaptive selectors keep what they matched. It is synchronous, as selectors are. */
export interface AdaptiveStore {
  get(site: string, key: string): string | undefined;
  set(site: string, key: string, value: string): void;
}

/** A store whose methods return promises, such as a database's client. Pages use a copy of it. */
export interface AsyncAdaptiveStore {
  get(site: string, key: string): Promise<string | null | undefined>;
  set(site: string, key: string, value: string): Promise<unknown>;
}

/** What a URL's fingerprints are kept under. */
export const siteOf = (url: string | undefined): string => tryParseUrl(url ?? '')?.hostname.replace(/^www\./, '') ?? '';

/** `true` is the SQLite store in the user's sitesift folder. */
export type Adaptive = boolean | AdaptiveStore;

const MIGRATIONS = ['CREATE TABLE matches (site TEXT, key TEXT, value TEXT NOT NULL, PRIMARY KEY (site, key))'];

function sqliteStore(path: string): AdaptiveStore {
  const database = Database.openSync(path, MIGRATIONS);
  return {
    get: (site, key) =>
      database.get<{ value: string }>('SELECT value FROM matches WHERE site = ? AND key = ?', site, key)?.value,
    set: (site, key, value) => void database.run('INSERT OR REPLACE INTO matches VALUES (?, ?, ?)', site, key, value),
  };
}

const opened = new Map<string, AdaptiveStore>();

/** The user's own store. It stays open until the process ends. */
export function defaultStore(): AdaptiveStore {
  const path = homePath('fingerprints.sqlite');
  const store = opened.get(path) ?? sqliteStore(path);
  opened.set(path, store);
  return store;
}
