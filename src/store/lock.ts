import { messageOf } from '../core/index.js';
import { Database } from './database.js';

export interface Lock {
  close(): void;
}

/** Gives nothing while another run holds it. The system frees a SQLite lock when its process dies, so a kill leaves none. */
export function tryLock(path: string): Lock | undefined {
  let database: Database | undefined;
  try {
    database = Database.openSync(path, []);
    database.exec('PRAGMA busy_timeout = 0; BEGIN IMMEDIATE');
    return database;
  } catch (error) {
    database?.close();
    if (/locked|busy/i.test(messageOf(error))) return undefined;
    throw error;
  }
}
