import type { Captures } from '../browser/index.js';
import { type Document, usageError, warnProcess } from '../core/index.js';
import type { DataPage } from '../extract/index.js';
import type { OptionsOf } from '../operations/index.js';
import type { callFields, fetchPageFields, requestFields } from './fields.js';
import type { OptionsFor } from './functions.js';
import { reading, resultsOf, type Source } from './results.js';

export interface ReadOptions extends OptionsFor<'read', 'sources'> {}
export interface FetchPageOptions extends OptionsOf<typeof fetchPageFields & typeof callFields> {}
/** What says how a request is made, in every function that fetches. */
export interface FetchOptions
  extends Pick<
    FetchPageOptions,
    | keyof typeof requestFields
    | ('headers' | 'cookies' | 'userAgent' | 'proxy' | 'timeout' | 'retries' | 'maxBytes' | 'maxRedirects')
    | ('maxRetryAfter' | 'allowPrivate' | 'publicOnly' | 'signal')
  > {}

/** Converts a URL, a local file or bytes. */
export async function read(source: Source, options: ReadOptions = {}): Promise<Document & Captures> {
  if (Array.isArray(source)) throw usageError('read() takes one URL, one file, or bytes.');
  if (typeof source === 'string' && /^\s*<[a-z!?]/i.test(source))
    throw usageError('read() takes a URL, a path or bytes. For HTML in a string, use convert().');
  const { isFolder } = await import('../read/index.js');
  if (typeof source === 'string' && !options.publicOnly && isFolder(source))
    throw usageError(`${source} is a folder, and read() gives one Document. Call it for each file.`);
  const { items } = await resultsOf<Document>({ name: 'read', ...reading(source), options, unheard: 'nobody' });
  return items[0] as Document;
}

/** Fetches a page to select from. An error status is a page too, and so is a login form. */
export async function fetchPage(url: string | URL, options: FetchPageOptions = {}): Promise<DataPage> {
  const [{ settleOptions }, { fetchPageFields }, { Reader, unaskedLogin }, { loadPage }] = await Promise.all([
    import('./options.js'),
    import('./fields.js'),
    import('../read/index.js'),
    import('../extract/index.js'),
  ]);
  const { method, body, adaptive, screenshot, pdf, snapshot, ...access } = await settleOptions(
    'fetchPage()',
    options,
    fetchPageFields,
  );
  // A page has no place for captures, but asking for one has always called for a browser.
  const reader = new Reader({ ...access, snapshot: Boolean(screenshot || pdf || snapshot) });
  try {
    const request = { url, body, method: method?.toUpperCase() ?? (body === undefined ? undefined : 'POST') };
    const { page, response } = await loadPage(reader, { ...request, takesLogin: true }, { adaptive });
    const wall = unaskedLogin({ ...request, session: access.session }, response);
    if (wall) (options.onWarning ?? warnProcess)(wall.message);
    return page;
  } finally {
    await reader.close();
  }
}
