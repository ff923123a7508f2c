import { resolve } from 'node:path';
import { option, plural, throwIfAborted, usageError } from '../../core/index.js';
import {
  countryCode,
  countStatus,
  describeRoutes,
  loadComparison,
  loadFinder,
  type Report,
} from '../../places/index.js';
import { checkWritable, partialPathOf, resultPathOf } from '../../store/index.js';
import { isToFile, whyBeside } from '../endings.js';
import type { Context, Run } from '../operation.js';
import type { PlacesInput, PlacesItem } from './definition.js';
import { formatOf, writeReport } from './write.js';

const NO_STORES = `No stores were found. Name the page that lists them or one store's page, add ${option('tier', 'browser')} if scripts draw them, or describe them with ${option('schema')}.`;

function tellGaps({ warnings, unread, places }: Report, { schema }: PlacesInput, context: Context<never>): void {
  for (const warning of warnings) context.warn(warning);
  for (const { url, reason } of unread) context.warn(`Not read: ${url}: ${reason.replace(/\.$/, '')}.`);
  if (schema && !places.some(({ sources }) => Object.values(sources).includes('schema')))
    context.warn('The schema found no street or phone on any page. Check its selectors and the names of its fields.');
}

function summarise(report: Report, output = '', written?: string): string {
  const { places, unread, audit } = report;
  const disputed = places.filter(({ conflicts }) => conflicts.length > 0).length;
  const rows = audit?.rows ?? [];
  const unchecked = countStatus(rows, 'not-checked');
  return [
    `Found ${plural(places.length, 'store')} through ${describeRoutes(report)}.`,
    disputed > 0 && `The site contradicts itself on ${plural(disputed, 'store')}.`,
    unread.length > 0 && `${plural(unread.length, 'page')} gave no store.`,
    audit &&
      `Against ${audit.listName}: ${countStatus(rows, 'match')} match, ${countStatus(rows, 'differs')} differ, ${countStatus(rows, 'only-in-list')} only in the list, ${countStatus(rows, 'only-on-site')} only on the site${unchecked > 0 ? `, ${unchecked} not checked` : ''}.`,
    written && (whyBeside(output, written) ?? `Wrote ${written}.`),
  ]
    .filter(Boolean)
    .join('\n');
}

export const run: Run<PlacesInput, PlacesItem> = async (input, context) => {
  const { output, compare } = input;
  const format = formatOf(input);
  const country = countryCode(input.country);
  if (input.country && !country)
    throw usageError(`${option('country')} must be a country, such as US or DE, not "${input.country}".`);
  if (output && compare && output !== '-' && resolve(output) === resolve(compare))
    throw usageError(`${option('output')} would overwrite the list ${compare}. Give the audit another name.`);
  if (output && output !== '-') await checkWritable(output);
  const comparison = await (await loadComparison()).prepareComparison({ ...input, country }, context);

  const { failures, ...search } = await (await loadFinder()).searchStores({ ...input, country }, context);
  if (context.signal.aborted) {
    const partial = isToFile(output) ? await partialPathOf(output) : undefined;
    if (search.places.length > 0) {
      await writeReport({ ...search, unread: [], audit: comparison?.(search) }, partial, format, context);
      context.note(`Found ${plural(search.places.length, 'store')} so far${partial ? `, now in ${partial}` : ''}.`);
    }
    throwIfAborted(context.signal);
  }
  // When every source failed, each has had its own error, and advice on reading stores would mislead.
  if (search.places.length === 0 && failures > 0 && input.sources.length === failures) return { status: 'failed' };
  tellGaps(search, input, context);
  if (search.places.length === 0) return { status: 'failed', summary: NO_STORES };
  const unread = search.unread.map((page) => ({ ...page, reason: context.spell(page.reason) }));
  const report = { ...search, unread, audit: comparison?.(search) };
  const written = isToFile(output) ? await resultPathOf(output, failures === 0) : undefined;
  await writeReport(report, written, format, context);
  return { status: failures > 0 ? 'partial' : 'done', summary: summarise(report, output, written) };
};
