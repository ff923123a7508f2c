import { isInterrupted, type Json, type JsonObject, plural, throwIfAborted, usageError } from '../../core/index.js';
import { RedisFingerprints } from '../../crawl/index.js';
import { withinTimeLimit } from '../../extract/index.js';
import type { AdaptiveStore } from '../../select/index.js';
import { partialPathOf } from '../../store/index.js';
import { toRenderOptions } from '../browser-fields.js';
import { toCacheOptions } from '../cache-fields.js';
import { toCrawlRules } from '../crawl-fields.js';
import { toFetchOptions } from '../fetch-fields.js';
import { isWebSource, parseBaseUrl, readSourceList } from '../inputs.js';
import type { Context, Outcome, Run } from '../operation.js';
import type { ExtractInput } from './definition.js';
import { Fetcher, type Visited } from './fetcher.js';
import { chooseMode, type Tools } from './modes/index.js';
import { compileNext } from './next.js';
import { openOutput } from './output.js';
import { type Target, toTargets } from './requests.js';
import { Tally } from './tally.js';
import { walkSites, walkSources } from './walk.js';

async function readTargets(input: ExtractInput, context: Context<never>): Promise<Target[]> {
  const listed = input.input === undefined ? [] : await readSourceList(input.input, input.maxBytes, context);
  const targets = await toTargets([...input.sources, ...listed], input, context);
  if (targets.length === 0) throw usageError('Name a URL or a file to extract from, or - for standard input.');
  parseBaseUrl(input.url);
  const stray = (['depth', 'include', 'exclude', 'scope', 'subdomains'] as const).find(
    (name) => (input[name] ?? false) !== false,
  );
  if (stray && !input.crawl) throw usageError(`--${stray} goes with --crawl.`);
  const clash = (['next', 'data', 'method', 'apis'] as const).find((name) => input[name]);
  if (clash && input.crawl) throw usageError(`--${clash} cannot be used with --crawl.`);
  if (input.crawl && !targets.every(({ url }) => isWebSource(url)))
    throw usageError('--crawl needs a URL to start from, not a file.');
  return targets;
}

/** The columns that say where a row came from. */
const sourceOf = ({ page }: Visited, target?: Target): JsonObject => ({
  ...Object.fromEntries(Object.entries(target?.values ?? {}).map(([name, value]) => [`_${name}`, value])),
  _url: page.url,
});

async function extract(
  input: ExtractInput,
  adaptive: AdaptiveStore | boolean,
  context: Context<Json>,
): Promise<Outcome> {
  const targets = await readTargets(input, context);
  const options = {
    ...toFetchOptions(input, context),
    ...toCacheOptions(input),
    ...toCrawlRules(input, context),
    ...(await toRenderOptions(input, context)),
  };
  const fetcher = new Fetcher({ ...options, adaptive }, input.crawl ? targets.map(({ url }) => url) : []);
  const tally = new Tally(context);
  const tools: Tools = {
    context,
    fetcher,
    concurrency: input.concurrency,
    guard: context.isTrusted ? (work) => work() : withinTimeLimit,
    fail: (url, error) => tally.fail(url, error),
    noteHealed: (page) => tally.noteHealed(page),
  };
  const mode = await chooseMode(input, tools);
  const nextOf = input.next === undefined ? undefined : compileNext(input.next, mode.readsJson === true);
  const output = await openOutput(input, mode, context);
  const isSeveral = input.crawl || targets.length > 1 || input.each !== undefined;

  async function take(visited: Visited, target?: Target): Promise<void> {
    let found: Json[] | JsonObject;
    try {
      found = await mode.extract(visited);
    } catch (error) {
      throwIfAborted(context.signal);
      return tally.fail(visited.page.url || '-', error);
    }
    tally.noteHealed(visited.page);
    await tally.deliver(found, isSeveral ? sourceOf(visited, target) : undefined, output);
  }

  try {
    const walk = { ...tools, input, options, mode, take };
    const notes = input.crawl
      ? await walkSites(targets, walk, (count) => {
          tally.failed += count;
        })
      : await walkSources(targets, nextOf, walk);
    const fault = tally.faultOf(mode);
    const keeps = tally.rows > 0 && !fault;
    await output.close(keeps, { isAlone: tally.isOneWholePage && !isSeveral && !nextOf });
    if (fault) context.fail({ url: '-', error: fault });
    return tally.outcome(mode, keeps && input.output !== '-' ? input.output : undefined, notes);
  } catch (error) {
    const { output: path = '-' } = input;
    if (isInterrupted(context.signal) && path !== '-' && tally.rows > 0) {
      const partial = await partialPathOf(path);
      await output.close(true, { path: partial });
      context.note(`Extracted ${plural(tally.rows, 'item')} so far, now in ${partial}.`);
    } else await output.close(false).catch(() => undefined);
    throw error;
  } finally {
    await fetcher.close();
  }
}

export const run: Run<ExtractInput, Json> = async (input, context) => {
  if (!input.adaptive || input.redis === undefined) return extract(input, input.adaptive, context);
  const fingerprints = await RedisFingerprints.open(input.redis, context.signal);
  try {
    return await extract(input, fingerprints, context);
  } finally {
    await fingerprints.close();
  }
};
