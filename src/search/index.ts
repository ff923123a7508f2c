export { definitionIn, relativeLinks, withoutAnchors } from './passages.js';
export { isHistory } from './rank.js';
export { search } from './search.js';
export { listFiles } from './sources.js';
