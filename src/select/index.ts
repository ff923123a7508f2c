export { Element, nodeOf } from './element.js';
export { Page, type ParseOptions, parse, treeOf } from './page.js';
export type { Fingerprint } from './relocate/index.js';
export { Selection } from './selection.js';
