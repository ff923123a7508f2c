import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { listFiles, pathInside, readBytes, writeAtomically } from '../store/index.js';
import type { Update } from './write.js';

/** Packs a written skill with its folder at the root, as uploads want it. The same files give the same bytes. */
export async function zipSkill({ folder, name, files }: Update, path: string): Promise<void> {
  const { zipSync } = await import('fflate');
  // What a person added to the skill's own folders goes too, but no hidden file such as .env.
  const added = ['references', 'scripts', 'assets'].flatMap((own) =>
    existsSync(pathInside(folder, own)) ? listFiles(folder, `${own}/`) : [],
  );
  const entries: Record<string, Uint8Array> = {};
  for (const file of [...new Set([...files.keys(), ...added])].sort())
    entries[`${name}/${file}`] = await readBytes(pathInside(folder, file), Infinity);
  // Zip stores local time, so this date is the same in every time zone.
  await writeAtomically(pathInside(dirname(path), basename(path)), zipSync(entries, { mtime: new Date(2000, 0, 1) }));
}
