export { adaptiveFor, fingerprintsSaved } from './adaptive/copy.js';
export type { Memory } from './adaptive/memory.js';
export { ownersOf } from './adaptive/select.js';
export type { Adaptive, AdaptiveStore, AsyncAdaptiveStore } from './adaptive/store.js';
export { Element, nodeOf, treeOf } from './element.js';
export {
  commonSelector,
  holds,
  positionStep,
  rankedClasses,
  selectElements,
  selectorsFor,
  uniqueSelector,
} from './generate.js';
export { type Origin, Page, type ParseOptions } from './page.js';
export { cssQuery, xpathQuery } from './queries.js';
export type { Fingerprint } from './relocate/index.js';
export { Selection } from './selection.js';
export type { Tree } from './tree.js';
