export { definitionIn, withoutAnchors } from './passages.js';
export type { Hit } from './rank.js';
export { search } from './search.js';
export { listFiles } from './sources.js';
