import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, usageError } from '../../core/index.js';
import { checkReader, type ReadOptions, type SiteReader } from '../../read/index.js';
import type { ReadInput } from './definition.js';

async function loadReaders(path: string): Promise<SiteReader[]> {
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

export async function toReaderOptions(
  input: ReadInput,
): Promise<Pick<ReadOptions, 'readers' | 'replies' | 'language'>> {
  const { siteReaders, readers = [], replies, language } = input;
  return { readers: siteReaders && (await Promise.all(readers.map(loadReaders))).flat(), replies, language };
}
