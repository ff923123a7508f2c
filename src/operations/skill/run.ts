import { basename, join, relative, resolve } from 'node:path';
import { codeOf, messageOf, option, plural, usageError } from '../../core/index.js';
import { Model } from '../../llm/index.js';
import { isWebSource, refuseUntrusted } from '../../read/index.js';
import {
  type Draft,
  draftSkill,
  installFolders,
  isLocal,
  isSkillName,
  type Job,
  polish,
  previousIn,
  type Recipe,
  toRecipe,
  toStored,
  type Update,
  updateSkill,
  zipSkill,
} from '../../skill/index.js';
import type { Run } from '../operation.js';
import { addressesOf, checkStaysInProject, doubtAbout, noteMadeHere, sitesOf } from '../trust.js';
import type { SkillInput, SkillResult } from './definition.js';
import { startJob, warnOfKept } from './job.js';

const shown = (path: string): string => (relative('.', path).startsWith('..') ? path : relative('.', path) || '.');

/** The folders to write, given the name that the source suggests. The first is the one to pack. */
function destinationsOf({ output, name, install, agent = [], global }: SkillInput): (suggested: string) => string[] {
  if (name !== undefined && !isSkillName(name))
    throw usageError(
      `${option('name')} must be at most 64 lowercase letters, digits and single inner hyphens, not "${name}".`,
    );
  const parents = install || global || agent.length > 0 ? installFolders(agent, global) : [];
  const own = output === undefined ? undefined : resolve(output);
  return (suggested) => {
    const chosen = name ?? (own && isSkillName(basename(own)) ? basename(own) : suggested);
    const folders = [...(own ? [own] : []), ...parents.map((parent) => join(parent, chosen))];
    return folders.length > 0 ? [...new Set(folders)] : [resolve(chosen)];
  };
}

/** A model that fails costs only the polish. */
async function addPolish(draft: Draft, model: Model, job: Job): Promise<boolean> {
  if (draft.recipe.kind === 'published') {
    job.warn(`${option('polish')} was not applied, since the skill is the site's own.`);
    return true;
  }
  try {
    draft.edit = await polish(draft.files, model);
  } catch (error) {
    if (!codeOf(error)?.startsWith('MODEL_')) throw error;
    job.warn(`The skill was not polished. ${messageOf(error)}`);
  }
  job.note(model.describeUsage());
  return draft.edit !== undefined;
}

export const run: Run<SkillInput, SkillResult> = async (input, context) => {
  // These are the recipe's, which is stored with the skill.
  const { limit, depth, include, exclude, scope, subdomains, ...options } = input;
  const job = startJob(options, context);
  const { output, force, path } = input;
  const model = input.polish ? new Model(input) : undefined;
  const destinations = destinationsOf(input);
  const name = input.name ?? (output && basename(resolve(output)));
  const choices = {
    limit,
    depth,
    include,
    exclude,
    scope,
    all: input.all || undefined,
    subdomains: subdomains || undefined,
    pdfs: input.pdfs || undefined,
    documents: input.documents || undefined,
  };
  const sources = [...new Set([input.source, ...(input.also ?? [])])];
  const [first, ...also] = sources.map((source, at) => {
    if (!isWebSource(source) && !/^docs:[^\\]+$/.test(source)) refuseUntrusted(context);
    return toRecipe(source, input.page, at === 0 ? { ...choices, path, branch: input.ref } : choices);
  });
  const recipe = { ...(first as Recipe), ...(also.length > 0 && { also }) };
  if (isLocal(recipe)) refuseUntrusted(context);
  async function claim(folder: string) {
    await context.checkWrite?.(folder);
    if (!input.global && folder !== (output && resolve(output))) await checkStaysInProject(folder);
    return previousIn(folder, recipe, force);
  }
  // A folder that is taken is refused before any request.
  if (output) await claim(resolve(output));

  const draft = await draftSkill(recipe, job, input.published ? { name } : undefined);
  const isPolished = !model || (await addPolish(draft, model, job));
  const folders = destinations(draft.name);
  const circumstances = { force, accept: input.accept, isPartial: job.failed > 0 };
  for (const folder of folders) {
    await claim(folder);
    // If one folder is refused, none is written.
    if (folders.length > 1) await updateSkill(folder, draft, { ...circumstances, dryRun: true });
  }
  const updates: Update[] = [];
  for (const folder of folders) updates.push(await updateSkill(folder, draft, circumstances));
  for (const update of updates) {
    const { folder, name, files } = update;
    if (doubtAbout(draft.recipe, folder)) await noteMadeHere(folder, addressesOf(draft.recipe));
    if (also.length > 0) await noteMadeHere(folder, sitesOf(toStored(recipe, folder)));
    warnOfKept(update, context);
    if (name !== basename(folder))
      context.warn(`"${basename(folder)}" is no valid name for a skill. Rename the folder to ${name} before use.`);
    const zip = input.zip && update === updates[0] ? (output ? `${folder}.zip` : resolve(`${name}.zip`)) : undefined;
    if (zip) {
      await context.checkWrite?.(zip);
      await zipSkill(update, zip);
    }
    const result = { name, path: folder, kind: draft.recipe.kind, files: files.size, zip };
    const text = input.json ? JSON.stringify(result) : [folder, zip ?? []].flat().map(shown).join('\n');
    await context.emit(result, `${text}\n`);
  }
  const failed = job.failed > 0 ? `; ${plural(job.failed, 'page')} failed` : '';
  const made = `Made the skill ${updates[0]?.name}, of ${plural(draft.files.size, 'file')}${failed}.`;
  return { status: job.failed > 0 || !isPolished ? 'partial' : 'done', summary: [...job.notes, made].join('\n') };
};
