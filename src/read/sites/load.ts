import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, usageError } from '../../core/index.js';
import { checkReader } from './registry.js';
import type { SiteReader } from './site-reader.js';

async function readersIn(path: string): Promise<SiteReader[]> {
  const module: { default: SiteReader | SiteReader[] } = await import(pathToFileURL(resolve(path)).href).catch(
    (error) => {
      throw usageError(
        `Cannot load the site reader ${path}: ${messageOf(error).replace(/ imported from .*|\.?\n.*|\.$/s, '')}.`,
      );
    },
  );
  if (!module.default) throw usageError(`${path} must have a site reader, or a list of them, as its default export.`);
  return [module.default].flat().map((reader) => checkReader(reader, path));
}

/** Takes the user's own site readers, and the paths of modules that export some. */
export const loadReaders = async (given: (string | SiteReader)[]): Promise<SiteReader[]> =>
  (await Promise.all(given.map((one) => (typeof one === 'string' ? readersIn(one) : checkReader(one))))).flat();
