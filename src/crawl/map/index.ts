export { isIndexable } from './audit.js';
export type { FoundUrl } from './found-url.js';
export { refusesHead } from './recorder.js';
export { SiteMap } from './site-map.js';
