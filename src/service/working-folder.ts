import { existsSync, lstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { SitesiftError } from '../core/index.js';

const forbidden = (message: string): SitesiftError => new SitesiftError('FORBIDDEN', message);

/** Where a path leads once links are followed, whether or not it exists yet. Undefined for a link to nowhere. */
function follow(path: string): string | undefined {
  if (existsSync(path)) return realpathSync(path);
  try {
    if (lstatSync(path)) return undefined;
  } catch {
    // Nothing is there, so its parent decides.
  }
  const parent = dirname(path) === path ? undefined : follow(dirname(path));
  return parent && join(parent, basename(path));
}

/** The steps from the working folder down to a path, or undefined if it lies elsewhere. */
function stepsTo(path: string): string[] | undefined {
  const target = follow(resolve(path));
  const route = target === undefined ? '..' : relative(realpathSync('.'), target);
  const steps = route.split(sep).filter(Boolean);
  return steps[0] === '..' || isAbsolute(route) ? undefined : steps;
}

/** Throws unless a server's caller may write at this path. */
export function checkWrite(path: string): void {
  const root = process.cwd();
  if (dirname(root) === root)
    throw forbidden(`The server runs in ${root}, so it writes nothing. Start it with --workdir.`);
  const steps = stepsTo(path);
  if (!steps?.length) throw forbidden(`${path} is not inside the working folder, ${root}. Choose a path inside it.`);
  // Hidden folders hold hooks and settings that other programs run. Agents keep their skills in one.
  if (steps.some((step, index) => step.startsWith('.') && steps[index + 1] !== 'skills'))
    throw forbidden(`${path} is hidden, and callers write nothing there. Choose a name without a leading dot.`);
}

/** Checks the paths that a caller named. */
export function checkPaths(given: Map<string, unknown>, allowsLocal: boolean): void {
  const [output, dir] = [given.get('output'), given.get('dir')];
  if (typeof output === 'string') {
    checkWrite(output);
    if (existsSync(output) && !statSync(output).isDirectory())
      throw forbidden(`${output} exists, and callers overwrite no file. Choose another name.`);
  }
  if (typeof dir === 'string' && !allowsLocal && !(stepsTo(dir) && existsSync(join(dir, 'sitesift.json')))) {
    throw new SitesiftError(
      'LOCAL_FILE',
      `${dir} is no mirror or skill inside the working folder. Make one with crawl or skill. Other folders need --allow-private.`,
    );
  }
}
