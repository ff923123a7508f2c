import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Document, type Failure, type Outcome, option, plural, usageError } from '../../core/index.js';
import { crawlDocuments, crawlOutcome, resultOf, tellEvent, warnOfDoubtful } from '../../crawl/index.js';
import { MANIFEST, type MirrorOptions, readManifest } from '../../mirror/index.js';
import { isToFile } from '../endings.js';
import { describeMedia } from '../media-fields.js';
import type { Context, Run } from '../operation.js';
import { describeChanges, listChanges, untouched } from '../sync/report.js';
import { hasSeveralOrigins, noteMadeHere } from '../trust.js';
import type { CrawlInput } from './definition.js';
import { runMirror } from './mirror.js';

async function intoFolder(folder: string, options: MirrorOptions, context: Context<never>): Promise<Outcome> {
  const isUpdate = existsSync(join(folder, MANIFEST));
  const { report, changes, fromSiteMarkdown, isResumed, media } = await runMirror(folder, options, context);
  const sources = hasSeveralOrigins(options.start) ? (await readManifest(folder))?.source : undefined;
  if (changes && sources) await noteMadeHere(folder, sources);
  for (const change of changes ? listChanges(changes) : []) await context.observe?.(change);
  const { status, summary } = crawlOutcome(report, changes ? 'saved' : 'fetched');
  const lines = [
    isResumed && 'Resumed an unfinished crawl.',
    summary,
    media && describeMedia(media),
    fromSiteMarkdown > 0 && `The site's own Markdown was used for ${plural(fromSiteMarkdown, 'page')}.`,
    changes &&
      (isUpdate ? describeChanges(folder, changes) : `The mirror's contents are in ${join(folder, 'llms.txt')}.`),
    !changes && isUpdate && untouched(folder),
  ];
  return { status: changes ? status : 'failed', summary: lines.filter(Boolean).join('\n') };
}

/** A name such as site.md is meant as a file, unless a folder has it already. */
function refuseFileName(output: string): void {
  const refuse = (advice: string): never => {
    throw usageError(`${option('output')} names the folder of a mirror. ${advice}`);
  };
  if (existsSync(join(output, MANIFEST))) return;
  if (/\.(nd)?jsonl?$/i.test(output)) refuse(`For JSON lines, use: > ${output}`);
  if (/\.(md|txt)$/i.test(output)) refuse(`Add ${option('singleFile')} to get all pages in its llms-full.txt.`);
  if (/\.(csv|tsv|xlsx)$/i.test(output)) refuse('For a spreadsheet, use sitesift map, or sitesift extract --crawl.');
}

export const run: Run<CrawlInput, Document | Failure> = async (input, context) => {
  const { output, singleFile, media } = input;
  const options = { ...input, start: input.urls };
  if (isToFile(output)) {
    refuseFileName(output);
    return intoFolder(output, options, context);
  }
  if (singleFile || media)
    throw usageError(
      `${option(media ? 'media' : 'singleFile')} is part of a mirror. Name its folder with ${option('output')}.`,
    );

  const crawl = crawlDocuments({ ...options, resumes: input.resumes && input.redis !== undefined });
  const doubtful: [string, string][] = [];
  for await (const event of crawl) {
    const result = resultOf(event);
    if (result && 'error' in result) result.error = { ...result.error, message: context.spell(result.error.message) };
    if (result) await context.emit(result, `${JSON.stringify(result)}\n`);
    tellEvent(event, crawl.progress, context);
    const issue = result && 'quality' in result && result.quality.issues[0];
    if (issue) doubtful.push([event.url, issue]);
  }
  warnOfDoubtful(doubtful, context);
  return crawlOutcome(crawl.report, 'read');
};
