import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import type { Storage } from '../../browser/index.js';
import { isJsonObject, tryParseJson, usageError } from '../../core/index.js';
import type { CookieRecord } from '../../net/index.js';
import { fileError, homePath, writeAtomically } from '../../store/index.js';
import { cookieFromJson } from './cookie-file.js';
import { readSetUpFile } from './set-up-file.js';

const FORMAT_VERSION = 1;

export interface SavedSession {
  userAgent?: string;
  cookies: CookieRecord[];
  origins: Storage;
}

export const isSessionName = (name: string): boolean => /^\w[\w.-]{0,99}$/.test(name);

export function sessionPath(name: string): string {
  if (isSessionName(name)) return homePath('sessions', `${name}.json`);
  throw usageError(`${JSON.stringify(name)} cannot name a session. Use letters, digits, dots and hyphens.`);
}

export function loadSession(name: string): SavedSession | undefined {
  const path = sessionPath(name);
  if (!existsSync(path)) return undefined;
  const saved = tryParseJson(readSetUpFile(path));
  if (!isJsonObject(saved) || !Array.isArray(saved.cookies) || !Array.isArray(saved.origins))
    throw usageError(`${path} is damaged. Delete it, and run \`sitesift login\` again.`);
  if (saved.version !== FORMAT_VERSION)
    throw usageError(
      `${path} has format version ${saved.version}, and this sitesift reads version ${FORMAT_VERSION}. Upgrade sitesift.`,
    );
  return {
    userAgent: typeof saved.userAgent === 'string' ? saved.userAgent : undefined,
    cookies: saved.cookies.flatMap((cookie) => cookieFromJson(cookie) ?? []),
    origins: saved.origins as Storage,
  };
}

/** Only its owner can read it. */
export async function saveSession(name: string, session: SavedSession): Promise<void> {
  const path = sessionPath(name);
  await mkdir(homePath('sessions'), { recursive: true, mode: 0o700 }).catch((error) => {
    throw fileError('write', path, error);
  });
  await writeAtomically(path, `${JSON.stringify({ version: FORMAT_VERSION, ...session }, null, 2)}\n`, 0o600);
}
