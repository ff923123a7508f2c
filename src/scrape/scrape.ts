import {
  isInterrupted,
  type Json,
  type JsonObject,
  type Outcome,
  option,
  plural,
  type Reporter,
  throwIfAborted,
  usageError,
} from '../core/index.js';
import { Checkpoint, RedisFingerprints } from '../crawl/index.js';
import { withinTimeLimit } from '../extract/index.js';
import { isWebSource, parseBaseUrl, sourcesOf } from '../read/index.js';
import { fingerprintsSaved } from '../select/index.js';
import { chooseMode, type Mode, type Tools } from './modes/index.js';
import { compileNext } from './next.js';
import type { ScrapeOptions } from './options.js';
import { type FetchedPage, PageSource } from './page-source.js';
import { type Target, toTargets } from './requests.js';
import { type RowSink, Tally } from './tally.js';
import { study, walkSites, walkSources } from './walk.js';

async function readTargets(input: ScrapeOptions, context: Reporter): Promise<Target[]> {
  const targets = await toTargets(await sourcesOf(input, context), input, context);
  if (targets.length === 0) throw usageError('Name a URL or a file to extract from, or - for standard input.');
  parseBaseUrl(input.url);
  const stray = (['depth', 'include', 'exclude', 'scope', 'subdomains'] as const).find(
    (name) => (input[name] ?? false) !== false,
  );
  if (stray && !input.crawl) throw usageError(`${option(stray)} goes with ${option('crawl')}.`);
  const clash = (['next', 'data', 'method', 'apis'] as const).find((name) => input[name]);
  if (clash && input.crawl) throw usageError(`${option(clash)} cannot be used with ${option('crawl')}.`);
  if (input.crawl && !targets.every(({ url }) => isWebSource(url)))
    throw usageError(`${option('crawl')} needs a URL to start from, not a file.`);
  return targets;
}

/** The columns that say where a row came from. */
const sourceOf = ({ url }: FetchedPage, target?: Target): JsonObject => ({
  ...Object.fromEntries(Object.entries(target?.values ?? {}).map(([name, value]) => [`_${name}`, value])),
  _url: url,
});

/** Opens where the rows go, once it is known what they are. */
type OpenSink = (mode: Mode) => Promise<RowSink>;

async function extractFrom(
  targets: Target[],
  input: ScrapeOptions,
  context: Reporter,
  openSink: OpenSink,
  checkpoint?: Checkpoint,
): Promise<Outcome> {
  const pages = new PageSource(input, input.crawl ? targets.map(({ url }) => url) : [], checkpoint);
  const tally = new Tally(context);
  const tools: Tools = {
    context,
    pages,
    concurrency: input.concurrency,
    isCrawl: input.crawl === true,
    guard: context.isTrusted ? (work) => work() : withinTimeLimit,
    fail: (url, error) => tally.fail(url, error),
    noteHealed: (page) => tally.noteHealed(page),
  };
  const mode = await chooseMode(input, tools);
  pages.shareWork(mode);
  const nextOf = input.next === undefined ? undefined : compileNext(input.next, mode.readsJson === true);
  const output = await openSink(mode);
  const isSeveral = input.crawl || targets.length > 1 || input.each !== undefined;

  async function take(fetched: FetchedPage, target?: Target): Promise<void> {
    let found: Json[] | JsonObject;
    try {
      found = await mode.extract(fetched);
    } catch (error) {
      throwIfAborted(context.signal);
      return tally.fail(fetched.url || '-', error);
    }
    if (fetched.found === undefined) tally.noteHealed(fetched.page);
    await tally.deliver(found, isSeveral ? sourceOf(fetched, target) : undefined, output);
  }

  try {
    const walk = { ...tools, input, mode, take, studied: new Map() };
    await study(targets, walk);
    const notes = input.crawl
      ? await walkSites(targets, walk, (count) => {
          tally.failed += count;
        })
      : await walkSources(targets, nextOf, walk);
    const fault = tally.faultOf(mode);
    const keeps = tally.rows > 0 && !fault;
    const { path, note } = await output.close(keeps, {
      isAlone: tally.isOneWholePage && !isSeveral && !nextOf,
      isWhole: tally.failed === 0,
    });
    if (fault) context.fail({ url: '-', error: fault });
    return tally.outcome(mode, path, note ? [...notes, note] : notes);
  } catch (error) {
    const partial = await output.abandon(isInterrupted(context.signal) && tally.rows > 0);
    if (partial) context.note(`Extracted ${plural(tally.rows, 'item')} so far, now in ${partial}.`);
    throw error;
  } finally {
    await fingerprintsSaved(input.adaptive);
    await pages.close();
  }
}

async function extractAll(input: ScrapeOptions, context: Reporter, openSink: OpenSink): Promise<Outcome> {
  const targets = await readTargets(input, context);
  const resumes = input.resumes && (input.crawl || input.next !== undefined || targets.length > 1);
  return Checkpoint.around('extract', { ...input, resumes }, (checkpoint) =>
    extractFrom(targets, input, context, openSink, checkpoint),
  );
}

/** Extracts rows from pages, and from the pages that they lead to. */
export async function scrape(input: ScrapeOptions, context: Reporter, openSink: OpenSink): Promise<Outcome> {
  if (input.adaptive !== true || input.redis === undefined) return extractAll(input, context, openSink);
  const fingerprints = await RedisFingerprints.open(input.redis, context.signal);
  try {
    return await extractAll({ ...input, adaptive: fingerprints }, context, openSink);
  } finally {
    await fingerprints.close();
  }
}
