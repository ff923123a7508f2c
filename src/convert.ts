// `sitesift/convert`: the part of the library that needs no Node module, for browsers and edge runtimes.
import { checkConvertOptions, convert as convertPage, type GivenOptions, narrow } from './content/index.js';
import type { Document } from './core/index.js';

export type { Chunk, Document, ErrorCode, Link, Metadata, Quality } from './core/index.js';
export { PublicError as SitesiftError } from './core/index.js';

export interface ConvertOptions extends GivenOptions {}

/** Turns a page's HTML into Markdown and metadata. It touches no network, disk or clock. */
export function convert(html: string, options: ConvertOptions = {}): Document {
  const checked = checkConvertOptions(options ?? {});
  return narrow(convertPage(html, checked), checked);
}
