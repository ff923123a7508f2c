// `sitesift/convert`: the part of the library that needs no Node module, for browsers and edge runtimes.
import {
  convert as convertPage,
  narrow,
  type ConvertOptions as PageOptions,
  type RetrievalOptions,
} from './content/index.js';
import type { Document } from './core/index.js';

export type { Chunk, Document, Link, Metadata, Quality } from './core/index.js';
export { SitesiftError } from './core/index.js';

export interface ConvertOptions extends PageOptions, RetrievalOptions {}

/** Turns a page's HTML into Markdown and metadata. It touches no network, disk or clock. */
export const convert = (html: string, options: ConvertOptions = {}): Document =>
  narrow(convertPage(html, options), options);
