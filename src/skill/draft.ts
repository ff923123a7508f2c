import { option, plural, SitesiftError } from '../core/index.js';
import { folderOf } from '../crawl/index.js';
import { compose } from './compose/compose.js';
import type { Docs } from './docs.js';
import type { Recipe } from './manifest.js';
import type { Job } from './sources/job.js';
import { findPublished } from './sources/published.js';
import { readSource } from './sources/read-source.js';
import { land, readSite } from './sources/site.js';
import { SiteFiles } from './sources/site-files.js';
import { together } from './sources/together.js';
import { toSkillName } from './spec.js';
import type { Draft } from './write.js';

function fromDocs(docs: Docs, recipe: Recipe, job: Job): Draft {
  const { name, files, scripts } = compose(docs);
  const leftOut = Object.entries(docs.leftOut).map(([reason, count]) => `${reason} (${count})`);
  if (leftOut.length > 0) job.note(`Left out: ${leftOut.sort().join(', ')}.`);
  if (scripts.beyondLimit > 0) job.note(`${plural(scripts.beyondLimit, 'more example')} stayed in the pages only.`);
  return { name, files, recipe, commit: docs.commit };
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
  const { also = [], ...first } = recipe;
  if (recipe.kind === 'published') return fromWeb(recipe, job, recipe);
  if (recipe.kind === 'site' && also.length === 0) return fromWeb(recipe, job, published);
  const all: [Docs, ...Docs[]] = [await readSource(first, job)];
  for (const other of also) all.push(await readSource(other, job));
  return fromDocs(together(all), recipe, job);
}
