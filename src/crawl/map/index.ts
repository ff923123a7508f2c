export { isIndexable } from './audit.js';
export { type FoundUrl, ISSUES } from './found-url.js';
export type { MapOptions } from './options.js';
export { refusesHead } from './recorder.js';
export { SiteMap } from './site-map.js';
