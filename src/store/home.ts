import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** A path in the folder that holds everything kept per user. `SITESIFT_HOME` moves it. */
export const homePath = (...parts: string[]): string =>
  join(resolve(process.env.SITESIFT_HOME || join(homedir(), '.sitesift')), ...parts);
