export { type CacheOptions, type CacheRequest, PageCache } from './page-cache.js';
export { Shelf } from './shelf.js';
