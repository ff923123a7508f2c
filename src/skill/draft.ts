import { existsSync, statSync } from 'node:fs';
import { dirname, join, posix, relative, sep } from 'node:path';
import { option, plural, redactUrl, SitesiftError, usageError } from '../core/index.js';
import { folderOf } from '../crawl/index.js';
import { compose } from './compose/compose.js';
import type { Docs } from './docs.js';
import type { Recipe } from './manifest.js';
import { readFolder } from './sources/folder.js';
import { clone, webAddress } from './sources/git.js';
import type { Job } from './sources/job.js';
import { inScratchFolder } from './sources/mirrored.js';
import { projectOf, withProject } from './sources/project.js';
import { findPublished } from './sources/published.js';
import { land, readSite } from './sources/site.js';
import { SiteFiles } from './sources/site-files.js';
import { toSkillName } from './spec.js';
import type { Draft } from './write.js';

function fromDocs(docs: Docs, recipe: Recipe, job: Job): Draft {
  const { name, files, scripts } = compose(docs);
  const leftOut = Object.entries(docs.leftOut).map(([reason, count]) => `${reason} (${count})`);
  if (leftOut.length > 0) job.note(`Left out: ${leftOut.sort().join(', ')}.`);
  if (scripts.beyondLimit > 0) job.note(`${plural(scripts.beyondLimit, 'more example')} stayed in the pages only.`);
  return { name, files, recipe, commit: docs.commit };
}

const readRepository = (recipe: Recipe, job: Job): Promise<Docs> =>
  inScratchFolder(async (scratch) => {
    const repository = { url: recipe.source, branch: recipe.branch };
    const given = recipe.path === undefined ? undefined : posix.join('.', recipe.path.replaceAll('\\', '/'), '/');
    if (given?.startsWith('../')) throw usageError(`${option('path')} must be a folder inside the repository.`);
    const commit = await clone(repository, join(scratch, 'clone'), job.options);
    const isFolder = (path: string) => statSync(join(scratch, 'clone', path), { throwIfNoEntry: false })?.isDirectory();
    const path = given ?? ['docs/', 'doc/'].find(isFolder) ?? './';
    const source = redactUrl(recipe.source);
    if (!isFolder(path))
      throw new SitesiftError('FILE_NOT_FOUND', `${source} has no folder ${path}. Check ${option('path')}.`);
    job.note(`Used ${path} of the git repository at commit ${commit}.`);
    const web = webAddress(repository);
    const docs = await readFolder(
      join(scratch, 'clone', path),
      { ...recipe, source },
      job,
      web && new URL(path, web).href,
    );
    return { ...(await withProject(docs, join(scratch, 'clone'))), source, commit };
  });

async function readLocalFolder(recipe: Recipe, job: Job): Promise<Docs> {
  const { source } = recipe;
  if (!existsSync(source)) throw new SitesiftError('FILE_NOT_FOUND', `The skill's source, ${source}, is gone.`);
  job.note(`Used the local folder ${source}.`);
  const project = projectOf(source);
  const docs = await withProject(await readFolder(source, recipe, job), project);
  return { ...docs, source: relative(dirname(project), source).replaceAll(sep, '/') };
}

async function fromWeb(recipe: Recipe, job: Job, wanted?: { name?: string }): Promise<Draft> {
  const site = new SiteFiles(recipe.source, job.options);
  try {
    const landing = await land(recipe.source, site);
    const folders = [folderOf(landing.url), landing.root, new URL('/', landing.url).href];
    const published = wanted && (await findPublished(folders, { site, wanted: wanted.name, warn: job.warn }));
    if (published && (recipe.kind !== 'published' || published.name === recipe.name)) {
      job.note(
        `Used the skill that the site publishes at ${published.url}; ${option('published', false)} makes one from its pages.`,
      );
      const { name, files } = published;
      return { name: toSkillName(name) || 'docs', files, recipe: { kind: 'published', source: recipe.source, name } };
    }
    if (recipe.kind === 'published')
      throw new SitesiftError(
        'BAD_SKILL',
        `${recipe.source} no longer publishes a usable skill called ${recipe.name}. Make it again with \`sitesift skill\`.`,
      );
    return fromDocs(await readSite(recipe, landing, site, job), recipe, job);
  } finally {
    await site.close();
  }
}

/** Makes a skill in memory from the best that its source offers. With `published`, a site's own skill comes first. */
export async function draftSkill(recipe: Recipe, job: Job, published?: { name?: string }): Promise<Draft> {
  if (recipe.kind === 'git') return fromDocs(await readRepository(recipe, job), recipe, job);
  if (recipe.kind === 'folder') return fromDocs(await readLocalFolder(recipe, job), recipe, job);
  return fromWeb(recipe, job, recipe.kind === 'published' ? recipe : recipe.kind === 'site' ? published : undefined);
}
