import { existsSync, lstatSync, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { SitesiftError } from '../core/index.js';

function isLink(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() === true;
  } catch {
    // What cannot be looked at cannot be used either, and that use will say why.
    return false;
  }
}

const linkError = (path: string): SitesiftError =>
  new SitesiftError(
    'UNSAFE_PATH',
    `${path} is a link, and sitesift follows none below a folder that it writes. Remove the link.`,
  );

/**
 * The path of a file below an output folder, which may have come from anyone. `file` is written with `/`. Throws if it
 * leaves the folder, or if it or a folder on the way to it is a link.
 */
export function pathInside(folder: string, file: string): string {
  let path = folder;
  for (const name of file.split('/')) {
    if (/^(\.{0,2}|\.git)$|[\\\0]/i.test(name))
      throw new SitesiftError('UNSAFE_PATH', `${JSON.stringify(file)} names no file inside ${folder}.`);
    path = join(path, name);
    if (isLink(path)) throw linkError(path);
  }
  return path;
}

/** Throws if anything below a folder is a link. */
export function refuseLinksBelow(folder: string): void {
  for (const entry of existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : []) {
    if (entry.isSymbolicLink()) throw linkError(join(folder, entry.name));
    if (entry.isDirectory()) refuseLinksBelow(join(folder, entry.name));
  }
}

/** Where a path leads once links are followed, whether or not it exists yet. Undefined for a link to nowhere. */
export function realPathOf(given: string): string | undefined {
  const path = resolve(given);
  if (existsSync(path)) return realpathSync.native(path);
  const parent = isLink(path) || dirname(path) === path ? undefined : realPathOf(dirname(path));
  return parent && join(parent, basename(path));
}

/** The steps from a folder down to where a path really leads, or undefined if that lies elsewhere. */
export function stepsWithin(folder: string, path: string): string[] | undefined {
  const [root, target] = [realPathOf(folder), realPathOf(path)];
  const route = root && target ? relative(root, target) : '..';
  const steps = route.split(sep).filter(Boolean);
  return steps[0] === '..' || isAbsolute(route) ? undefined : steps;
}
