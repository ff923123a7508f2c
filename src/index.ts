export { type ConvertOptions, convert } from './convert.js';
export type { Attempt, Chunk, Document, DroppedBlock, Failure, Link, Metadata, Quality, Tier } from './core/index.js';
export { SitesiftError } from './core/index.js';
export { type CrawlOptions, crawl, type FoundUrl, type MapOptions, map } from './crawl/index.js';
export type { FetchOptions } from './net/index.js';
export { extractPlaces, type Place } from './places/index.js';
export { type ReadOptions, read, type SiteReader } from './read/index.js';
export {
  type AdaptiveStore,
  type Element,
  type FetchPageOptions,
  type Fingerprint,
  fetchPage,
  type Page,
  parse,
  type Selection,
} from './select/index.js';
export { Spider, type SpiderDefinition, type SpiderStats } from './spider/index.js';
