export { definitionIn, relativeLinks, withoutAnchors } from './passages.js';
export { type Hit, isHistory } from './rank.js';
export { search } from './search.js';
export { listFiles } from './sources.js';
