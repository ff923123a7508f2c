import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseWebUrl, redactUrl, throwIfAborted, toFailure, usageError } from '../../core/index.js';
import { parseSchema } from '../../extract/index.js';
import { Findings, loadFinder, type StoreSearch } from '../../places/index.js';
import { tellEvent } from '../crawl/tell.js';
import { toCrawlRules } from '../crawl-fields.js';
import { readJsonArgument, toTargets } from '../extract/requests.js';
import { toFetchOptions } from '../fetch-fields.js';
import { isFolder, isWebSource, parseBaseUrl, readLocal, readSourceList } from '../inputs.js';
import type { Context } from '../operation.js';
import type { PlacesInput } from './definition.js';

function filesOf(source: string, { isTrusted }: Context<never>): string[] {
  if (!isTrusted || !isFolder(source)) return [source];
  const names = readdirSync(source, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.(x?html?|(geo)?json|[kx]ml)$/i.test(name),
  );
  if (names.length === 0) throw usageError(`The folder ${source} holds no saved page.`);
  return names.sort().map((name) => join(source, name));
}

async function readSchemaValue(given: string | undefined, context: Context<never>) {
  if (given === undefined) return undefined;
  const { value, origin } = await readJsonArgument(given, context);
  for (const warning of parseSchema(value, origin).warnings) context.warn(warning);
  return value;
}

/** Reads the stores of every site, page and file that the user names. */
export async function searchStores(
  input: PlacesInput,
  country: string | undefined,
  outer: Context<never>,
): Promise<StoreSearch & { subject: string; failures: number }> {
  let failures = 0;
  const context: Context<never> = {
    ...outer,
    fail(failure) {
      failures++;
      outer.fail(failure);
    },
  };
  const listed = input.input === undefined ? [] : await readSourceList(input.input, input.maxBytes, context);
  const sources = [...new Set([...input.sources, ...listed])];
  if (sources.length === 0)
    throw usageError('Name a site, a store page or a saved file, as in: sitesift places https://chain.example');
  const targets = await toTargets(sources, input, context);
  const options = { country, schema: await readSchemaValue(input.schema, context) };
  const url = parseBaseUrl(input.url);
  const requests = targets
    .filter((target) => isWebSource(target.url))
    .map(({ url, method, body, headers }) => ({ url: parseWebUrl(url).href, method, body, headers }));
  const files = targets.flatMap((target) => (isWebSource(target.url) ? [] : filesOf(target.url, context)));

  const { findStores, readSaved } = await loadFinder();
  const findings = new Findings();
  for (const file of files) {
    throwIfAborted(context.signal);
    try {
      const saved = await readLocal(file, input.maxBytes, context);
      await readSaved({ ...saved, url: url && redactUrl(url) }, findings, options);
    } catch (error) {
      context.fail(toFailure(file, error));
    }
  }
  if (requests.length > 0) {
    await findStores(requests, findings, {
      ...toFetchOptions(input, context),
      ...toCrawlRules({ ...input, subdomains: false }, context),
      ...options,
      isTemplate: input.each !== undefined,
      onEvent: (event, progress) => tellEvent(event, progress, context),
    });
  }
  const subject = [...new Set(requests.map((request) => new URL(request.url).host))].slice(0, 3).join(', ');
  return { ...findings.finish(), subject: subject || 'saved pages', failures };
}
