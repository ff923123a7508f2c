import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { SitesiftError } from '../core/index.js';
import { stepsWithin } from '../store/index.js';

/** What makes a folder a mirror or skill, whose Markdown callers may search. */
const MANIFEST = 'sitesift.json';
/** sitesift obeys these files, so a caller who wrote one could choose a proxy or a model's endpoint. */
const OWN_FILE = /^sitesift(\.config)?\.json$/i;

const forbidden = (message: string): SitesiftError => new SitesiftError('FORBIDDEN', message);

/** Throws unless a server's caller may write at this path. */
export function checkWrite(path: string): void {
  const root = process.cwd();
  if (dirname(root) === root)
    throw forbidden(`The server runs in ${root}, so it writes nothing. Start it with --workdir.`);
  const steps = stepsWithin('.', path);
  if (!steps?.length) throw forbidden(`${path} is not inside the working folder, ${root}. Choose a path inside it.`);
  // Hidden folders hold hooks and settings that other programs run. Agents keep their skills in one.
  if (steps.some((step, index) => step.startsWith('.') && steps[index + 1] !== 'skills'))
    throw forbidden(`${path} is hidden, and callers write nothing there. Choose a name without a leading dot.`);
  if (steps.some((step) => OWN_FILE.test(step)))
    throw forbidden(`${path} is named like a file of sitesift's own. Choose another name.`);
}

/** The same, for a path where a caller could otherwise replace someone's file. */
export function checkFreshWrite(path: string): void {
  checkWrite(path);
  if (existsSync(path) && !statSync(path).isDirectory())
    throw forbidden(`${path} exists, and callers overwrite no file. Choose another name.`);
}

/** Whether a folder has files, and is no mirror, whole or begun. */
const isForeign = (folder: string): boolean =>
  existsSync(folder) &&
  readdirSync(folder).length > 0 &&
  ![MANIFEST, '.sitesift/lock'].some((name) => existsSync(join(folder, name)));

/** Checks the paths that a caller named. */
export function checkPaths(operation: string, given: Map<string, unknown>, allowsLocal: boolean): void {
  const [output, dir] = [given.get('output'), given.get('dir')];
  if (typeof output === 'string') {
    checkFreshWrite(output);
    // It would become a mirror, which opens the files that were there to search.
    if (operation === 'crawl' && !allowsLocal && isForeign(output))
      throw forbidden(`${output} holds other files. Choose a new folder, or a mirror.`);
  }
  if (typeof dir === 'string' && !allowsLocal && !(stepsWithin('.', dir) && existsSync(join(dir, MANIFEST)))) {
    throw new SitesiftError(
      'LOCAL_FILE',
      `${dir} is no mirror or skill inside the working folder. Make one with crawl or skill. Other folders need --allow-private.`,
    );
  }
}
