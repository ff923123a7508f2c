import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SitesiftError } from '../../core/index.js';
import { describeCrawl } from '../../crawl/index.js';
import { MANIFEST, readManifest } from '../../mirror/index.js';
import { STATE_FOLDER } from '../../store/index.js';
import { runMirror } from '../crawl/mirror.js';
import type { Run } from '../operation.js';
import { checkMirrorTrust } from '../trust.js';
import type { SyncChange, SyncInput } from './definition.js';
import { describeChanges, emitChanges, isStale, untouched } from './report.js';

function notAMirror(folder: string): SitesiftError {
  const message = existsSync(join(folder, STATE_FOLDER))
    ? `The first crawl into ${folder} has not finished. Run that command again to resume it.`
    : `${folder} has no ${MANIFEST}, so it is not a mirror. Make one with: sitesift crawl <url> -o ${folder}`;
  return new SitesiftError('NOT_A_MIRROR', message);
}

/** A mirror may have a page named SKILL.md too. */
async function isSkill(folder: string): Promise<boolean> {
  if (!existsSync(join(folder, 'SKILL.md'))) return false;
  const { readSkillManifest } = await import('../../skill/index.js');
  return !existsSync(join(folder, MANIFEST)) || (await readSkillManifest(folder)) !== undefined;
}

export const run: Run<SyncInput, SyncChange> = async (input, context) => {
  const { dir } = input;
  await context.checkWrite?.(dir);
  if (await isSkill(dir)) return (await import('../skill/sync.js')).syncSkill(input, context);
  const manifest = await readManifest(dir);
  if (!manifest) throw notAMirror(dir);
  await checkMirrorTrust(dir, manifest.source, input);
  const dryRun = input.dryRun || input.check;
  const options = { ...input, ...manifest.options, start: manifest.source, dryRun };
  const { report, changes } = await runMirror(dir, options, context);
  const crawled = describeCrawl(report, 'fetched');
  if (!changes) return { status: 'failed', summary: `${crawled}\n${untouched(dir)}` };
  await emitChanges(changes, input, context);
  const status = input.check && isStale(changes) ? 'failed' : report.failed > 0 ? 'partial' : 'done';
  return { status, summary: `${crawled}\n${describeChanges(dir, changes, dryRun)}` };
};
