export { FileCache } from './file-cache.js';
export { type CacheOptions, type CacheRequest, PageCache } from './page-cache.js';
