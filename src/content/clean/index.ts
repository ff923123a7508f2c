export { type CleanPage, cleanPage } from './clean.js';
export { enterOpenStory } from './dialogs.js';
export { restoreFootnotes } from './footnotes/index.js';
export { isShut } from './revealed.js';
export { lettersOf } from './search.js';
