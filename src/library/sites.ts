import { type Document, type Failure, fromFailure, option, usageError } from '../core/index.js';
import type { FoundUrl } from '../crawl/index.js';
import type { ResultOf } from '../operations/index.js';
import type { OptionsFor } from './functions.js';
import { resultsOf, stream, toText } from './results.js';

type Start = string | URL | readonly (string | URL)[];

export interface MapOptions extends OptionsFor<'map', 'url'> {}
export interface CrawlOptions extends OptionsFor<'crawl', 'urls'> {}
export interface MirrorOptions extends OptionsFor<'mirror', 'urls'> {
  output: string;
}
export interface SyncOptions extends OptionsFor<'sync', 'dir'> {}

export interface MirrorResult {
  changes: ResultOf<'sync'>[];
  failures: Failure[];
}

/**
 * Lists a site's URLs, each with the sources that named it. Given an array, it checks just those URLs.
 * It throws when the start page fails and no list names a URL.
 */
export async function* map(url: Start, options: MapOptions = {}): AsyncIterable<FoundUrl> {
  const { cause } = yield* stream<FoundUrl>({ name: 'map', given: { url: toText(url) }, options, unheard: 'nobody' });
  if (cause) throw fromFailure(cause.error, { url: cause.url });
}

/** Crawls a site, and yields each page as a Document. A page that fails and a dead link are each a Failure. */
export async function* crawl(url: Start, options: CrawlOptions = {}): AsyncIterable<Document | Failure> {
  yield* stream<Document | Failure>({
    name: 'crawl',
    given: { urls: toText(url) },
    options,
    unheard: 'nobody',
    refused: (url, reason): Failure => ({ url, error: { code: 'SKIPPED', message: `${url} was skipped: ${reason}.` } }),
  });
}

/** Writes a site into a folder of Markdown, or brings that folder up to date. */
export async function mirror(url: Start, options: MirrorOptions): Promise<MirrorResult> {
  if (!options?.output || options.output === '-')
    throw usageError(`mirror() needs ${option('output')}, the folder to write.`);
  const call = { name: 'mirror', given: { urls: toText(url) }, options, unheard: 'failures are returned' } as const;
  const { items: changes, failures } = await resultsOf<ResultOf<'sync'>>(call);
  return { changes, failures };
}

/** Brings a mirror or a skill up to date. */
export async function sync(dir: string, options: SyncOptions = {}): Promise<MirrorResult> {
  const call = { name: 'sync', given: { dir }, options, unheard: 'failures are returned' } as const;
  const { items: changes, failures } = await resultsOf<ResultOf<'sync'>>(call);
  return { changes, failures };
}
