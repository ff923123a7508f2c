import { access } from 'node:fs/promises';
import {
  isBareHost,
  type Outcome,
  option,
  parseWebUrl,
  plural,
  statusOf,
  tryParseUrl,
  usageError,
} from '../../core/index.js';
import {
  Checkpoint,
  type CrawlEvent,
  type FoundUrl,
  failureOf,
  refusesHead,
  SiteMap,
  SKIP,
} from '../../crawl/index.js';
import { readSourceList } from '../../read/index.js';
import { checkWritable, fileError, partialPathOf, resultPathOf } from '../../store/index.js';
import { isToFile, whyBeside } from '../endings.js';
import type { Context, Run } from '../operation.js';
import type { MapInput } from './definition.js';
import { type Destination, type Format, formatOf, openDestination } from './destination.js';
import { Summary } from './summary.js';
import { remarksOn } from './text-formats.js';

/** The site to map, or the URLs to check. Paths in a list belong to the site that is named with it. */
async function targetOf(options: MapInput, context: Context<never>): Promise<string | string[]> {
  const { url, input } = options;
  if (input === undefined) {
    if (url === undefined)
      throw usageError(`Name a site to map, or give a list of URLs to check with ${option('input')}.`);
    return url;
  }
  const base = typeof url === 'string' ? parseWebUrl(url) : undefined;
  return (await readSourceList(input, options, context)).map((entry) => {
    const absolute = isBareHost(entry) ? entry : tryParseUrl(entry, base)?.href;
    if (!absolute)
      throw usageError(`${input} lists "${entry}", which is no full URL. Also name the site that it belongs to.`);
    return absolute;
  });
}

/** Tells the user what one event of the crawl means to them. Returns false for a failure. */
function tell(event: CrawlEvent, context: Context<never>): boolean {
  const failure = refusesHead(event) ? undefined : failureOf(event);
  const isStart = event.task.from === undefined && !event.task.anywhere;
  if (failure && event.kind === 'failed') {
    context.fail(failure);
    return false;
  }
  if (isStart && failure) context.warn(failure.error.message);
  else if (isStart && event.kind === 'skipped' && event.reason === SKIP.robots)
    context.warn(`robots.txt forbids the start URL. For a site of your own, pass ${option('ignoreRobots')}.`);
  else context.detail(`${event.url}: ${event.kind === 'skipped' ? event.reason : event.status}`);
  return true;
}

async function keepUnfinished(
  urls: Iterable<FoundUrl>,
  input: MapInput,
  format: Format,
  context: Context<FoundUrl>,
): Promise<void> {
  const { output: path = '-' } = input;
  const output = path === '-' ? path : await partialPathOf(path);
  const destination = await openDestination({ ...input, output }, format, context);
  let count = 0;
  for (const found of urls) {
    await destination.add(found);
    count++;
  }
  await destination.close(count > 0);
  if (count > 0) context.note(`Found ${plural(count, 'URL')} so far${output === '-' ? '' : `, now in ${output}`}.`);
}

async function mapSite(given: MapInput, context: Context<FoundUrl>, checkpoint?: Checkpoint): Promise<Outcome> {
  const input = { ...given, check: given.check || given.input !== undefined || Array.isArray(given.url) };
  const { logs, check, limit } = input;
  const format = formatOf(input);
  for (const path of logs ?? []) await access(path).catch((error) => Promise.reject(fileError('read', path, error)));
  if (isToFile(input.output)) await checkWritable(input.output);
  // Any other form shows a URL's sources, status or rank, which are known only at the end.
  const isLive = context.isLive && format === 'lines' && !isToFile(input.output) && !check && !input.search;
  let failed = 0;
  let start: CrawlEvent | undefined;
  const map = new SiteMap(await targetOf(input, context), {
    ...input,
    note: context.note,
    sortBy: format === 'tree' ? 'path' : 'found',
    checkpoint,
    onFound: isLive ? (urls) => context.emit({ url: urls[0] ?? '', sources: [] }, `${urls.join('\n')}\n`) : undefined,
    onInterrupt: isLive ? undefined : (urls) => keepUnfinished(urls, input, format, context),
    onListFailure(failure) {
      failed++;
      context.fail(failure);
    },
    onEvent(event, progress) {
      // The site's lists, of any size, are read after the first event.
      context.collectSooner?.();
      start ??= event;
      if (!tell(event, context)) failed++;
      context.progress({ ...progress, message: event.url });
    },
  });

  const summary = new Summary();
  let destination: Destination | undefined;
  let output = input.output;
  let answered = 0;
  try {
    for await (const found of map) {
      summary.add(found);
      if (found.error) found.error = { ...found.error, message: context.spell(found.error.message) };
      if (found.status !== undefined || !found.error) answered++;
      // These formats have no room for what a check found.
      if (found.issues?.length && (format === 'xml' || format === 'tree'))
        context.warn(`${found.url}: ${remarksOn(found).join('; ')}`);
      if (isLive) continue;
      // The first URL comes once the site has been read, so it is known by now whether pages failed.
      if (!destination && isToFile(output)) output = await resultPathOf(output, failed === 0 || check);
      destination ??= await openDestination({ ...input, output }, format, context);
      await destination.add(found);
      if (isToFile(input.output)) await context.observe?.(found);
    }
  } catch (error) {
    await destination?.close(false);
    throw error;
  }
  await destination?.close(true);
  return {
    status: answered === 0 ? 'failed' : statusOf(answered, failed),
    summary: [
      summary.describe(map, { check, limit }),
      (input.output && output && whyBeside(input.output, output)) || [],
    ]
      .flat()
      .join('\n'),
    cause: summary.total === 0 && start ? failureOf(start) : undefined,
  };
}

export const run: Run<MapInput, FoundUrl> = (input, context) =>
  Checkpoint.around('map', input, (checkpoint) => mapSite(input, context, checkpoint));
