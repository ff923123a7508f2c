import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Document, type Failure, LIMITS, plural, usageError } from '../../core/index.js';
import { crawlDocuments, resultOf } from '../../crawl/index.js';
import { MANIFEST, type MirrorOptions } from '../../mirror/index.js';
import { toRenderOptions } from '../browser-fields.js';
import { toConvertOptions } from '../content-fields.js';
import { toCrawlRules } from '../crawl-fields.js';
import { toFetchOptions } from '../fetch-fields.js';
import { describeMedia } from '../media-fields.js';
import type { Context, Outcome, Run } from '../operation.js';
import { describeChanges, untouched } from '../sync/report.js';
import type { CrawlInput } from './definition.js';
import { runMirror } from './mirror.js';
import { crawlOutcome, tellEvent, warnOfDoubtful } from './tell.js';

async function intoFolder(folder: string, options: MirrorOptions, context: Context<never>): Promise<Outcome> {
  const isUpdate = existsSync(join(folder, MANIFEST));
  const { report, changes, fromSiteMarkdown, isResumed, media } = await runMirror(folder, options, context);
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
function refuseFileName(output = ''): void {
  const refuse = (advice: string): never => {
    throw usageError(`-o names the folder of a mirror. ${advice}`);
  };
  if (existsSync(join(output, MANIFEST))) return;
  if (/\.(nd)?jsonl?$/i.test(output)) refuse(`For JSON lines, use: > ${output}`);
  if (/\.(md|txt)$/i.test(output)) refuse('Add --single-file to get all pages in its llms-full.txt.');
  if (/\.(csv|tsv|xlsx)$/i.test(output)) refuse('For a spreadsheet, use sitesift map, or sitesift extract --crawl.');
}

export const run: Run<CrawlInput, Document | Failure> = async (input, context) => {
  const { urls: start, query, order, sitemaps, singleFile, siteMarkdown, media } = input;
  const output = input.output === '-' ? undefined : input.output;
  refuseFileName(output);
  // A mirror stores only what was chosen.
  const maxMediaBytes = media && input.maxMediaBytes !== LIMITS.mediaBytes ? input.maxMediaBytes : undefined;
  const options = {
    ...toFetchOptions(input, context),
    ...(await toRenderOptions(input, context)),
    ...toConvertOptions(input),
    ...toCrawlRules(input, context),
    ...{ start, query, order, sitemaps },
  };
  if (output !== undefined)
    return intoFolder(output, { ...options, singleFile, siteMarkdown, media, maxMediaBytes }, context);
  if (singleFile || media)
    throw usageError(`${media ? '--media' : '--single-file'} is part of a mirror. Name its folder with -o.`);

  const crawl = crawlDocuments(options);
  const doubtful: [string, string][] = [];
  for await (const event of crawl) {
    const result = resultOf(event);
    if (result) await context.emit(result, `${JSON.stringify(result)}\n`);
    tellEvent(event, crawl.progress, context);
    const issue = result && 'quality' in result && result.quality.issues[0];
    if (issue) doubtful.push([event.url, issue]);
  }
  warnOfDoubtful(doubtful, context);
  return crawlOutcome(crawl.report, 'read');
};
