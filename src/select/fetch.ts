import { type Quality, SitesiftError } from '../core/index.js';
import { parseHtml } from '../dom/index.js';
import { decodeText } from '../net/index.js';
import {
  type AccessOptions,
  kindOf,
  type PageRequest,
  type RawPage,
  Reader,
  type Source,
  sourceOf,
} from '../read/index.js';
import { type Origin, Page, type ParseOptions } from './page.js';

export interface FetchPageOptions extends AccessOptions, Pick<ParseOptions, 'adaptive'> {
  method?: string;
  body?: string | Uint8Array;
}

/** Decodes and parses bytes from anywhere. JSON is not parsed as markup: `page.json()` reads it. */
export async function toPage(
  { bytes, contentType, name }: Source,
  origin: Origin,
): Promise<{ page: Page; isHtml: boolean }> {
  const kind = kindOf(bytes, contentType, name.replace(/[?#].*/s, ''));
  if (typeof kind !== 'string')
    throw new SitesiftError('UNSUPPORTED_CONTENT', `${name} is ${kind.binary}, which cannot be read as text.`, {
      url: origin.url,
    });
  const body = await decodeText(bytes, { contentType, isMarkup: kind === 'html' || /xml/.test(contentType ?? '') });
  return { page: new Page(body, origin, parseHtml(kind === 'json' ? '' : body)), isHtml: kind === 'html' };
}

export interface LoadOptions extends Pick<ParseOptions, 'adaptive'> {
  /** Says that a page holds what is wanted, so that no higher tier is tried however thin it looks. */
  isEnough?: (page: Page) => boolean;
}

/** Fetches through the tiers. An error status is a page too; a wall that remains is not. */
export async function loadPage(
  reader: Pick<Reader, 'load'>,
  request: PageRequest,
  { adaptive, isEnough }: LoadOptions,
): Promise<{ page: Page; response: RawPage }> {
  const open = (response: RawPage) => {
    const { url, status, headers } = response;
    return toPage(sourceOf(response), { url, status, headers, adaptive });
  };
  // Posting again at another tier could do the deed twice.
  const canEscalate = /^(GET|HEAD)$/.test(request.method ?? 'GET');
  const { page: response, result } = await reader.load(
    request,
    async (answer): Promise<{ page: Page; quality?: Quality }> => {
      const { page, isHtml } = await open(answer);
      return { page, quality: isHtml && canEscalate && !isEnough?.(page) ? page.toDocument().quality : undefined };
    },
  );
  const { page } = result ?? (await open(response));
  page.attempts.push(...response.attempts);
  return { page, response };
}

export async function fetchPage(
  url: string,
  { method, body, adaptive, ...options }: FetchPageOptions = {},
): Promise<Page> {
  const reader = new Reader(options);
  try {
    const request = { url, body, method: method?.toUpperCase() ?? (body === undefined ? undefined : 'POST') };
    return (await loadPage(reader, request, { adaptive })).page;
  } finally {
    await reader.close();
  }
}
