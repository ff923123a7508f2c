import { isJsonObject, type JsonObject, SitesiftError, tryParseJson, tryParseUrl, usageError } from '../core/index.js';
import { parseHtml } from '../dom/index.js';
import type { OpenedPage } from '../read/index.js';
import { type Origin, Page, type ParseOptions, treeOf } from '../select/index.js';
import { type Product, readProduct } from './product/index.js';
import { Lists, type PageList } from './records/index.js';
import { applySchema } from './schema/apply.js';
import { parseSchema } from './schema/schema.js';
import { readStructuredData, type StructuredData } from './structured/index.js';
import { type PageTable, readTables } from './tables.js';

/** A page that also gives its data, as `extract` does. None of these methods fetches. */
export class DataPage extends Page {
  /** The rows of a schema, given as an object or as JSON. A field that follows a link holds only `{ _url }`. */
  extract(schema: object | string): JsonObject[] {
    const value = typeof schema === 'string' ? tryParseJson(schema) : schema;
    if (!isJsonObject(value)) throw usageError('extract() takes a schema, as an object or as the JSON of its file.');
    return applySchema(parseSchema(value), this).items;
  }

  /** The page's repeated items, found without a selector. `list` chooses among `lists()`. */
  records({ list = 1 }: { list?: number } = {}): JsonObject[] {
    if (!Number.isInteger(list) || list < 1) throw usageError('The option "list" must be a whole number from 1.');
    return new Lists(this).rows(list);
  }

  /** The lists that `records()` can read, the likeliest first. That one has `doubt` if it may be the wrong one. */
  lists(): PageList[] {
    return new Lists(this).describe();
  }

  /** The product that the page is about, or null if it is about none. */
  product(): Product | null {
    return readProduct(treeOf(this));
  }

  tables(): PageTable[] {
    return readTables(treeOf(this).root).map((table, index) => ({ table: index + 1, ...table }));
  }

  /** JSON-LD, microdata, RDFa, microformats, OpenGraph and script data. */
  structured(): StructuredData {
    const { root, url } = treeOf(this);
    return readStructuredData(root, url);
  }
}

/** XML is parsed as markup too, but JSON is not: `page.json()` reads it. */
export const pageOf = ({ text, tree, kind, url }: OpenedPage, origin: Origin): DataPage =>
  new DataPage(text, { url, ...origin }, tree ?? parseHtml(kind === 'json' ? '' : text));

/** Parses HTML into the tree that a browser would build. */
export function parse(html: string, options: ParseOptions = {}): DataPage {
  if (typeof html !== 'string') throw usageError('parse() takes the HTML as a string.');
  const url = options.url ? tryParseUrl(options.url)?.href : undefined;
  if (options.url && !url) throw new SitesiftError('INVALID_URL', `"${options.url}" is not an absolute URL.`);
  return new DataPage(html, { url, adaptive: options.adaptive });
}

/** The product that a page is about, or null if it is about none. */
export function extractProduct(html: string, { url }: { url?: string } = {}): Product | null {
  if (typeof html !== 'string') throw usageError('extractProduct() takes the HTML as a string.');
  return parse(html, { url }).product();
}
