import { type ConvertOptions, convert } from '../content/index.js';
import { type Document, escapeHtml, SitesiftError } from '../core/index.js';
import { decodeText, type HttpResponse } from '../net/index.js';
import { kindOf } from './kind.js';
import { passThrough } from './pass-through.js';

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

/** Converts HTML, passes other text through, and refuses what is not text. */
export async function toDocument({ bytes, name, contentType }: Source, options: ConvertOptions): Promise<Document> {
  const kind = kindOf(bytes, contentType, name.replace(/[?#].*/s, ''));
  if (typeof kind !== 'string') {
    throw new SitesiftError('UNSUPPORTED_CONTENT', `${name} is ${kind.binary}, which cannot be read as text.`, {
      url: options.url,
    });
  }
  const text = await decodeText(bytes, { contentType, isMarkup: kind === 'html' || /xml/.test(contentType ?? '') });
  if (kind === 'html') return convert(text, options);
  if (options.select)
    throw new SitesiftError('NO_MATCH', `${name} is not HTML, so no selector can match in it.`, { url: options.url });

  const document = await passThrough(text, kind, options.url);
  const forms = { text: document.markdown, html: `<pre>${escapeHtml(document.markdown)}</pre>`, raw: text };
  return { ...document, ...Object.fromEntries(options.formats?.map((format) => [format, forms[format]]) ?? []) };
}
