export { linksOf } from './links.js';
export { type Folders, type Reference, ReferenceStore } from './store.js';
