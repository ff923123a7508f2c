import { convertTree } from '../content/index.js';
import { type Document, escapeHtml, SitesiftError } from '../core/index.js';
import { parseHtml } from '../dom/index.js';
import { decodeText, type HttpResponse } from '../net/index.js';
import { isFeed, isPdf, kindOf, type TextKind } from './kind.js';
import { passThrough } from './pass-through.js';
import type { Network } from './sites/context.js';
import { SitePage } from './sites/page.js';
import type { Reading } from './sites/reading.js';
import { askReaders, type ReaderOptions, readersFor } from './sites/registry.js';

/** Bytes from anywhere: a response, a file or standard input. */
export interface Source {
  bytes: Uint8Array;
  /** What to call it in a message. Its extension hints at its kind. */
  name: string;
  contentType?: string;
}

export const sourceOf = ({ body, url, headers }: HttpResponse): Source => ({
  bytes: body,
  name: url,
  contentType: headers['content-type'],
});

async function fromFile(reading: Reading, name: string, options: ReaderOptions): Promise<Document> {
  for (const sentence of reading.missing ?? []) options.onWarning?.(`${name}: ${sentence}`);
  return (await import('./sites/document.js')).readingToDocument(reading, options);
}

/** A site reader's Document if one fits and finds something, and else the general one. Both list what was tried. */
async function withReaders(page: SitePage, general: Document, options: ReaderOptions, network?: Network) {
  // A page saved without its address often states it.
  const url = options.url ?? general.metadata.canonical;
  const settled = { ...options, url };
  const { document = general, attempts } = await askReaders(
    readersFor(settled, page),
    (reader, context) => reader.readPage && (() => reader.readPage?.(page, context)),
    settled,
    { network, page: general, pageWords: page.isJson ? 0 : general.metadata.wordCount },
  );
  return { ...document, url: general.url, attempts };
}

async function fromText(text: string, kind: TextKind, name: string, options: ReaderOptions, network?: Network) {
  if (isFeed(text)) return fromFile(await (await import('./feed.js')).readFeed(text, options.url), name, options);
  if (kind === 'html') {
    const tree = parseHtml(text);
    const general = convertTree(tree, options);
    return withReaders(new SitePage(text, general, tree), general, options, network);
  }
  if (options.select)
    throw new SitesiftError('NO_MATCH', `${name} is not HTML, so no selector can match in it.`, { url: options.url });

  const document = await passThrough(text, kind, options.url);
  if (options.formats?.includes('text')) document.text = document.markdown;
  if (options.formats?.includes('html')) document.html = `<pre>${escapeHtml(document.markdown)}</pre>`;
  return kind === 'json' ? withReaders(new SitePage(text, document), document, options, network) : document;
}

/** Converts HTML, PDFs and feeds, passes other text through, and refuses the rest. */
export async function toDocument(source: Source, options: ReaderOptions, network?: Network): Promise<Document> {
  const { bytes, name, contentType } = source;
  const kind = kindOf(bytes, contentType, name.replace(/[?#].*/s, ''));
  const wantsRaw = options.formats?.includes('raw');
  if (isPdf(kind)) {
    const { readPdf } = await import('./pdf/index.js');
    const reading = await readPdf(bytes, name, { keepsFurniture: options.full, signal: options.signal });
    return fromFile(reading, name, options);
  }
  if (typeof kind !== 'string') {
    throw new SitesiftError('UNSUPPORTED_CONTENT', `${name} is ${kind.binary}, which cannot be read as text.`, {
      url: options.url,
    });
  }
  const isMarkup = kind === 'html' || /xml/.test(contentType ?? '') || bytes[1] === '?'.charCodeAt(0);
  const text = await decodeText(bytes, { contentType, isMarkup });
  const document = await fromText(text, kind, name, options, network);
  return wantsRaw ? { ...document, raw: text } : document;
}
