import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isInterrupted, parseWebUrl, type Reporter, throwIfAborted, toFailure, usageError } from '../../core/index.js';
import { Checkpoint, type CrawlRules, tellEvent } from '../../crawl/index.js';
import { parseSchema } from '../../extract/index.js';
import {
  type AccessOptions,
  type InputOptions,
  isFolder,
  isWebSource,
  openLocal,
  parseBaseUrl,
  sourcesOf,
} from '../../read/index.js';
import { type RequestOptions, readJsonArgument, toTargets } from '../../scrape/index.js';
import { findStores } from './finder.js';
import { Findings, type StoreSearch } from './findings.js';
import { readSaved } from './saved.js';

type SearchOptions = AccessOptions &
  CrawlRules &
  InputOptions &
  RequestOptions & {
    sources: string[];
    input?: string;
    url?: string;
    schema?: string;
    country?: string;
    resumes?: boolean;
  };

function filesOf(source: string, { isTrusted }: Reporter): string[] {
  if (!isTrusted || !isFolder(source)) return [source];
  const names = readdirSync(source, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.(x?html?|(geo)?json|[kx]ml)$/i.test(name),
  );
  if (names.length === 0) throw usageError(`The folder ${source} holds no saved page.`);
  return names.sort().map((name) => join(source, name));
}

async function readSchemaValue(given: string | undefined, context: Reporter) {
  if (given === undefined) return undefined;
  const { value, origin } = await readJsonArgument(given, context);
  for (const warning of parseSchema(value, origin).warnings) context.warn(warning);
  return value;
}

/** Reads the stores of every site, page and file that the user names. */
export async function searchStores(
  input: SearchOptions,
  outer: Reporter,
): Promise<StoreSearch & { subject: string; failures: number }> {
  let failures = 0;
  const context: Reporter = {
    ...outer,
    fail(failure, thrown) {
      failures++;
      outer.fail(failure, thrown);
    },
  };
  const sources = await sourcesOf(input, context);
  if (sources.length === 0)
    throw usageError('Name a site, a store page or a saved file, as in: sitesift places https://chain.example');
  const targets = await toTargets(sources, input, context);
  const options = { country: input.country, schema: await readSchemaValue(input.schema, context) };
  parseBaseUrl(input.url);
  const requests = targets
    .filter((target) => isWebSource(target.url))
    .map(({ url, method, body, headers }) => ({ url: parseWebUrl(url).href, method, body, headers }));
  const files = targets.flatMap((target) => (isWebSource(target.url) ? [] : filesOf(target.url, context)));

  const findings = new Findings();
  for (const file of files) {
    throwIfAborted(context.signal);
    try {
      readSaved((await openLocal(file, input, context)).page, findings, options);
    } catch (error) {
      context.fail(toFailure(file, error), error);
    }
  }
  if (requests.length > 0) {
    const find = (checkpoint?: Checkpoint) =>
      findStores(requests, findings, {
        ...input,
        ...options,
        checkpoint,
        isTemplate: input.each !== undefined,
        onEvent: (event, progress) => tellEvent(event, progress, context),
      });
    // The stores that a checkpoint keeps were read with a schema, so one that has been edited makes another run.
    await Checkpoint.around('places', { ...input, ...options }, find).catch((error) => {
      if (!isInterrupted(context.signal)) throw error;
      // The caller writes the stores found so far, and then stops.
      findings.isCutShort = true;
    });
  }
  const subject = [...new Set(requests.map((request) => new URL(request.url).host))].slice(0, 3).join(', ');
  return { ...findings.finish(), subject: subject || 'saved pages', failures };
}
