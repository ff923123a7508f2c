import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  type Document,
  type Failure,
  formatBytes,
  type Outcome,
  option,
  plural,
  usageError,
} from '../../core/index.js';
import {
  type Crawl,
  type CrawlEvent,
  crawlDocuments,
  crawlOutcome,
  HeldDocuments,
  leavesChoice,
  resultOf,
  tellEvent,
  warnOfDoubtful,
} from '../../crawl/index.js';
import { detachCrawl, MANIFEST, type MirrorOptions, readManifest } from '../../mirror/index.js';
import { isToFile } from '../endings.js';
import { describeMedia } from '../media-fields.js';
import type { Context, Run } from '../operation.js';
import { describeChanges, listChanges, untouched } from '../sync/report.js';
import { hasSeveralOrigins, noteMadeHere } from '../trust.js';
import type { CrawlInput } from './definition.js';
import { runMirror } from './mirror.js';

export async function intoFolder(folder: string, options: MirrorOptions, context: Context<never>): Promise<Outcome> {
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

async function intoLines(
  options: MirrorOptions & { stateFile?: string; resumes?: boolean },
  context: Context<Document | Failure>,
): Promise<Outcome> {
  const sketches = options.siteTemplate === true && leavesChoice(options);
  if (sketches && options.stateFile)
    throw usageError(
      `${option('siteTemplate')} holds pages back until the end, so ${option('stateFile')} would lose them. Write a mirror instead.`,
    );
  const resumes = options.resumes && options.redis !== undefined && !sketches;
  const crawl = crawlDocuments({ ...options, resumes, sketches: sketches || undefined });
  if (!sketches) return writeLines(crawl, crawl, context);
  const held = new HeldDocuments();
  return writeLines(crawl, crawl, context, { held, options }).finally(() => held.close());
}

/** With a `template`, the pages are held back until the site's is known. */
export async function writeLines(
  events: AsyncIterable<CrawlEvent<Document>>,
  crawl: Pick<Crawl, 'progress' | 'report'>,
  context: Context<Document | Failure>,
  template?: { held: HeldDocuments; options: MirrorOptions },
): Promise<Outcome> {
  const doubtful: [string, string][] = [];
  async function emit(result: Document | Failure): Promise<void> {
    if ('error' in result) result.error = { ...result.error, message: context.spell(result.error.message) };
    else if (result.quality.issues[0]) doubtful.push([result.url, result.quality.issues[0]]);
    await context.emit(result, `${JSON.stringify(result)}\n`);
  }
  for await (const event of events) {
    const result = resultOf(event);
    if (template && result && 'markdown' in result) template.held.add(result);
    else if (result) await emit(result);
    tellEvent(event, crawl.progress, context);
  }
  for await (const document of template?.held.release(template.options) ?? []) await emit(document);
  warnOfDoubtful(doubtful, context);
  return crawlOutcome(crawl.report, 'read');
}

async function detach(options: CrawlInput & MirrorOptions, context: Context<unknown>): Promise<Outcome> {
  if (options.redis === undefined)
    throw usageError(`${option('detach')} needs ${option('redis')}, where the crawl goes on.`);
  if (isToFile(options.output))
    throw usageError(`${option('detach')} writes nothing. Give ${option('output')} to sitesift jobs collect.`);
  if (options.siteTemplate)
    throw usageError(
      `${option('siteTemplate')} cannot go with ${option('detach')}. A mirror that you collect has it unasked.`,
    );
  const id = await detachCrawl(options);
  await context.emit({ id }, `${options.json ? JSON.stringify({ id }) : id}\n`);
  const pause = `It pauses while ${formatBytes(options.maxUncollectedBytes)} wait, and expires after 7 days without a collector.`;
  return { status: 'done', summary: `Get its pages with: sitesift jobs collect ${id} --redis URL\n${pause}` };
}

/** A name such as site.md is meant as a file, unless a folder has it already. */
export function refuseFileName(output: string): void {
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
  if (input.detach) return detach(options, context);
  if (isToFile(output)) {
    refuseFileName(output);
    return intoFolder(output, options, context);
  }
  if (singleFile || media)
    throw usageError(
      `${option(media ? 'media' : 'singleFile')} is part of a mirror. Name its folder with ${option('output')}.`,
    );

  return intoLines(options, context);
};
