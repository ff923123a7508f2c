export { type ConvertOptions, convert } from './convert.js';
export type {
  Attempt,
  Chunk,
  Document,
  DroppedBlock,
  ErrorCode,
  Failure,
  Link,
  Metadata,
  Quality,
  Tier,
} from './core/index.js';
export { PublicError as SitesiftError } from './core/index.js';
export type { FoundUrl } from './crawl/index.js';
export {
  type DataPage as Page,
  type Examples,
  extractProduct,
  learnSchema,
  type PageList,
  type Price,
  type PriceOptions,
  type Prices,
  type Product,
  parse,
  readPrice,
} from './extract/index.js';
export * from './library/index.js';
export { extractPlaces, type Place } from './places/index.js';
export type { SiteReader } from './read/index.js';
export type { AdaptiveStore, AsyncAdaptiveStore, Element, Fingerprint, Selection } from './select/index.js';
export type { SpiderStats } from './spider/index.js';
