export { type Choice, namedIn, oneOfEach, requireNamed, toSource, warningAbout } from './choose.js';
export { describeSources, type Entry, labelOf, sourceOfPage } from './entry.js';
export { Project } from './project.js';
export { type Added, type AddOptions, Shelf, toDocs } from './shelf.js';
export { removeEntry } from './store.js';
export { dependenciesOf, type Wanted } from './wanted.js';
