export { type Folders, Library, type Reference } from './library.js';
export { linksOf } from './links.js';
