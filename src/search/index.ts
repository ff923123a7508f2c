export type { Source } from './folder-index.js';
export { isHistory } from './kinds.js';
export { relativeLinks } from './links.js';
export { relevantLines } from './page.js';
export { definitionIn, withoutAnchors } from './passages.js';
export type { Hit } from './rank.js';
export { type IndexOptions, indexFolders, search } from './search.js';
