import { join, posix } from 'node:path';
import { codeOf } from '../core/index.js';
import {
  type DocPage,
  findDocsFolder,
  HOUSEKEEPING,
  isGuide,
  type Job,
  mayBePage,
  readFolder,
} from '../skill/index.js';
import { listFiles } from '../store/index.js';

const TEXT = /\.(?:mdx?|markdown|rst|adoc|asciidoc)$/i;

export interface Guides {
  /** Pages by the folder that they go into. */
  groups: [folder: string, pages: DocPage[]][];
  /** How many files could not be read. */
  unread: number;
}

/**
 * The README and its neighbours, and the folder of docs, of a package or a repository. `own` is the package's folder
 * within it, and `web` the address of its files on a forge.
 */
export async function readGuides(root: string, into: string, job: Job, own = '', web?: string): Promise<Guides> {
  const files = listFiles(root);
  const guides: Guides = { groups: [], unread: 0 };
  async function read(path: string, folder: string, only?: string[]): Promise<void> {
    const recipe = { kind: 'folder', source: path } as const;
    const quiet = { ...job, fail: () => void guides.unread++, warn: () => undefined };
    try {
      const { pages } = await readFolder(join(root, path), recipe, quiet, {
        only,
        root,
        web: web && new URL(path, web).href,
      });
      guides.groups.push([folder, pages]);
    } catch (error) {
      if (codeOf(error) !== 'NO_CONTENT') throw error;
    }
  }
  const beside = files
    .filter((file) => posix.dirname(file) === posix.join(own, '.').replace(/(?<=.)\/$/, ''))
    .map((file) => posix.basename(file))
    .filter((name) => TEXT.test(name) && !HOUSEKEEPING.test(name));
  if (beside.length > 0) await read(posix.join(own || '.', '/'), into, beside);
  const docs = findDocsFolder(files.filter(mayBePage), own);
  const scattered = files.filter((file) => TEXT.test(file) && isGuide(file));
  if (docs) await read(docs, `${into}/docs`);
  else if (!own && scattered.length > 0) await read('./', `${into}/docs`, scattered);
  return guides;
}
