export { FileCache } from './file-cache.js';
export { type CacheOptions, PageCache } from './page-cache.js';
