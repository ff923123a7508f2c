import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, posix, relative, sep } from 'node:path';
import { option, redactUrl, SitesiftError, usageError } from '../../core/index.js';
import { listFiles } from '../../store/index.js';
import type { Docs } from '../docs.js';
import type { Recipe } from '../manifest.js';
import { inParts } from './api-pages.js';
import { findDocsFolder, isGuide } from './docs-folder.js';
import { type FolderPlace, readFolder } from './folder.js';
import { clone, webAddress } from './git.js';
import type { Job } from './job.js';
import { mayBePage } from './local-files.js';
import { inScratchFolder } from './mirrored.js';
import { isProject, projectOf, withProject } from './project.js';
import { land, readSite } from './site.js';
import { SiteFiles } from './site-files.js';

/** With fewer pages than this in a folder of docs, the README is a large part of the documentation. */
const FEW_PAGES = 10;

/** Reads the folder `path` of a project. Without one, it finds the folder of the docs, or takes the whole project. */
async function readProject(root: string, given: string | undefined, recipe: Recipe, job: Job, web?: string) {
  const files = given === undefined ? listFiles(root).filter(mayBePage) : [];
  const found = given ?? (recipe.all && recipe.kind === 'folder' ? undefined : findDocsFolder(files));
  const path = found ?? './';
  const place = (folder: string): FolderPlace => ({ root, web: web && new URL(folder, web).href });
  const docs = await readFolder(join(root, path), recipe, job, { ...place(path), isProject: found === undefined });
  const readme = files.find((file) => /^readme\.\w+$/i.test(file));
  const isTaken = docs.pages.some(({ file }) => /^readme\.md$/i.test(file));
  if (found && readme && !isTaken && docs.pages.length < FEW_PAGES && recipe.kind === 'folder')
    docs.pages.unshift(...(await readFolder(root, recipe, job, { ...place('./'), only: [readme] })).pages);
  const outside = found ? files.filter((file) => !file.startsWith(found) && isGuide(file)).length : 0;
  if (outside > 0) docs.leftOut[`documents outside ${found}`] = outside;
  return { docs: await withProject(docs, root), path };
}

const readRepository = (recipe: Recipe, job: Job): Promise<Docs> =>
  inScratchFolder(async (scratch) => {
    const [repository, root] = [{ url: recipe.source, branch: recipe.branch }, join(scratch, 'clone')];
    const given = recipe.path === undefined ? undefined : posix.join('.', recipe.path.replaceAll('\\', '/'), '/');
    if (given?.startsWith('../')) throw usageError(`${option('path')} must be a folder inside the repository.`);
    const commit = await clone(repository, root, job.options);
    const source = redactUrl(recipe.source);
    if (given && !statSync(join(root, given), { throwIfNoEntry: false })?.isDirectory())
      throw new SitesiftError('FILE_NOT_FOUND', `${source} has no folder ${given}. Check ${option('path')}.`);
    const { docs, path } = await readProject(root, given, { ...recipe, source }, job, webAddress(repository));
    job.note(`Used ${path} of the git repository at commit ${commit}.`);
    return { ...docs, source, commit, version: /\d+(?:\.\d+)+[\w.+-]*$/.exec(recipe.branch ?? '')?.[0] };
  });

async function readLocal(recipe: Recipe, job: Job): Promise<Docs> {
  const { source, kind } = recipe;
  if (!existsSync(source)) throw new SitesiftError('FILE_NOT_FOUND', `The skill's source, ${source}, is gone.`);
  if (kind === 'file') {
    job.note(`Used the local file ${source}.`);
    const docs = await readFolder(dirname(source), recipe, job, { only: [basename(source)] });
    return { ...docs, pages: docs.pages.flatMap((page) => inParts(page)), source: basename(source) };
  }
  const root = projectOf(source);
  const given = root === source && isProject(root) ? undefined : `${relative(root, source) || '.'}/`;
  const { docs, path } = await readProject(root, given, recipe, job);
  const folder = join(root, path, '.').replace(/(?<=.)[\\/]$/, '');
  job.note(
    `Used the local folder ${folder}${folder === source ? '' : `; ${option('all')} takes every document of the project`}.`,
  );
  return { ...docs, source: relative(dirname(root), folder).replaceAll(sep, '/') };
}

/** The pages of one source, of any kind. */
export async function readSource(recipe: Recipe, job: Job): Promise<Docs> {
  const { kind, source } = recipe;
  if (kind === 'git') return readRepository(recipe, job);
  if (kind === 'folder' || kind === 'file') return readLocal(recipe, job);
  if (kind === 'shelf') {
    if (!job.fromShelf) throw usageError(`${source} is on the shelf already.`);
    return job.fromShelf(source.replace(/^docs:/, ''));
  }
  const site = new SiteFiles(source, job.options);
  try {
    return await readSite(recipe, await land(source, site), site, job);
  } finally {
    await site.close();
  }
}
