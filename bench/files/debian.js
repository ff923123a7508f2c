// Real files, from Debian's packages. They are kept in .cache/files.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';

export const CACHE = resolve('.cache/files');

export const run = (program, args, options) =>
  execFileSync(program, args, { encoding: 'utf8', maxBuffer: 1 << 28, stdio: 'pipe', ...options });

/** The files of a package, or with `isSource` those of its source, which needs a `deb-src` line in apt's sources. */
export function filesOf(name, isSource = false) {
  const folder = join(CACHE, name);
  if (!existsSync(join(folder, 'unpacked'))) {
    mkdirSync(folder, { recursive: true });
    const archive = () => readdirSync(folder).find((one) => /\.deb$|\.orig\.tar/.test(one));
    if (!archive())
      run('apt-get', isSource ? ['source', '--download-only', name] : ['download', name], { cwd: folder });
    run(isSource ? 'tar' : 'dpkg', isSource ? ['xf', archive()] : ['-x', archive(), '.'], { cwd: folder });
    writeFileSync(join(folder, 'unpacked'), '');
  }
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

/** What `make` gave for this name before, if it ran. */
export async function remembered(name, make) {
  const path = join(CACHE, `${name}.json`);
  if (!existsSync(path)) writeFileSync(path, JSON.stringify(await make()));
  return JSON.parse(readFileSync(path, 'utf8'));
}

export const hashOf = (path) => createHash('sha256').update(basename(path)).digest().readUInt32BE();

/** The same mixed order in every run. */
export const shuffled = (paths) => paths.toSorted((a, b) => hashOf(a) - hashOf(b));
