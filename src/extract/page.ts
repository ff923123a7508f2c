import { isJsonObject, type JsonObject, SitesiftError, tryParseJson, tryParseUrl, usageError } from '../core/index.js';
import { parseHtml } from '../dom/index.js';
import type { OpenedPage } from '../read/index.js';
import { type Origin, Page, type ParseOptions, treeOf } from '../select/index.js';
import { inferSchema } from './records/index.js';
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

  /** The page's repeated items, found without a selector. */
  records(): JsonObject[] {
    const schema = inferSchema(treeOf(this).root);
    return schema ? this.extract(schema) : [];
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
