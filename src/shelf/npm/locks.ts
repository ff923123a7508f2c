import { basename, dirname, relative, sep } from 'node:path';
import { listOf, objectOf, type Project, readData, readIfThere, textOf } from '../project.js';

/** The version that a lock file gives a dependency of the package in the folder `member`, a path from the lock. */
type Lock = (name: string, range: string, member: string) => string | undefined;

const KINDS = ['dependencies', 'devDependencies', 'optionalDependencies'];

async function npmLock(path: string): Promise<Lock> {
  const lock = await readData(path, 'json');
  const packages = objectOf(lock.packages);
  return (name, _range, member) => {
    const entry = packages[`${member}/node_modules/${name}`] ?? packages[`node_modules/${name}`];
    return textOf(objectOf(entry ?? objectOf(lock.dependencies)[name]).version);
  };
}

async function pnpmLock(path: string): Promise<Lock> {
  const lock = await readData(path, 'yaml');
  return (name, _range, member) => {
    const importer = objectOf(objectOf(lock.importers)[member || '.'] ?? lock);
    const entry = KINDS.map((kind) => objectOf(importer[kind])[name]).find(Boolean);
    // The versions of its peers follow its own.
    return (textOf(entry) ?? textOf(objectOf(entry).version))?.replace(/(?:\(|(?<=\d)_).*/, '');
  };
}

/** Both of Yarn's formats list an entry's ranges in one line, and its version below. */
async function yarnLock(path: string): Promise<Lock> {
  const versions = new Map<string, string>();
  const entries = (await readIfThere(path)).matchAll(/^(\S.*):\r?\n(?: .*\r?\n)*? {2}version:? "?([^"\s]+)/gm);
  for (const [, ranges = '', version = ''] of entries)
    for (const range of ranges.replaceAll('"', '').split(', ')) versions.set(range, version);
  return (name, range) => versions.get(`${name}@${range}`) ?? versions.get(`${name}@npm:${range}`);
}

async function bunLock(path: string): Promise<Lock> {
  const lock = await readData(path, 'jsonc');
  const packages = objectOf(lock.packages);
  return (name, _range, member) => {
    const owner = objectOf(objectOf(lock.workspaces)[member]).name;
    return textOf(listOf(packages[`${owner}/${name}`] ?? packages[name])[0]);
  };
}

const LOCKS: Record<string, (path: string) => Promise<Lock>> = {
  'pnpm-lock.yaml': pnpmLock,
  'yarn.lock': yarnLock,
  'bun.lock': bunLock,
  'npm-shrinkwrap.json': npmLock,
  'package-lock.json': npmLock,
};

/** The locked version of a dependency of the package in `folder`. */
export async function lockedVersion(project: Project, folder: string, name: string, range: string) {
  const path = project.nearest(...Object.keys(LOCKS));
  const read = path && LOCKS[basename(path)];
  if (!path || !read) return undefined;
  const lock = await project.once(path, () => read(path));
  const locked = lock(name, range, relative(dirname(path), folder).replaceAll(sep, '/'));
  // An alias is locked as name@version.
  return /(?:^|@)(\d+\.\d+\.\d+[\w.+-]*)$/.exec(locked ?? '')?.[1];
}
