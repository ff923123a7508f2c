import { resolve } from 'node:path';
import { SitesiftError } from '../../core/index.js';
import { refuseUntrusted } from '../../read/index.js';
import { draftSkill, fromStored, isLocal, readSkillManifest, updateSkill } from '../../skill/index.js';
import type { Run } from '../operation.js';
import type { SyncChange, SyncInput } from '../sync/definition.js';
import { describeChanges, emitChanges, isStale } from '../sync/report.js';
import { checkSkillTrust } from '../trust.js';
import { startJob, warnOfKept } from './job.js';

/** What `sync` does with a folder that holds a skill. */
export const syncSkill: Run<SyncInput, SyncChange> = async (input, context) => {
  // A dry run spares the skill. The mirror in the user's folder, from which it is drafted, must still be updated.
  const { dryRun, ...options } = input;
  const job = Object.assign(startJob(options, context), { isUpdate: !input.refresh });
  const folder = resolve(input.dir);
  const previous = await readSkillManifest(folder);
  if (!previous)
    throw new SitesiftError(
      'NOT_A_MIRROR',
      `sitesift did not make the skill in ${input.dir}, so its source is unknown.`,
    );
  const recipe = fromStored(previous.skill, folder);
  if (isLocal(recipe)) refuseUntrusted(context);
  await checkSkillTrust(recipe, folder, input);
  const draft = await draftSkill(recipe, job);
  const isDryRun = dryRun || input.check;
  const update = await updateSkill(folder, draft, {
    accept: input.accept,
    isPartial: job.failed > 0,
    dryRun: isDryRun,
  });
  warnOfKept(update, context);
  const changes = { ...update, unchanged: update.files.size - update.added.length - update.changed.length };
  await emitChanges(changes, input, context);
  for (const note of job.notes) context.detail(note);
  const status = input.check && isStale(changes) ? 'failed' : job.failed > 0 ? 'partial' : 'done';
  return { status, summary: describeChanges(input.dir, changes, isDryRun) };
};
