export { logListings } from './access-log.js';
export { type DiscoverOptions, discover, type ListKind } from './discover.js';
export type { Listing } from './listing.js';
export { type LlmsFullPage, parseLlmsFull } from './llms/full.js';
export { type LlmsTxt, parseLlmsTxt } from './llms/index-file.js';
export { RobotsCache } from './robots/cache.js';
export { parseRobots, type Robots } from './robots/parse.js';
export { MAX_LIST_BYTES } from './site.js';
