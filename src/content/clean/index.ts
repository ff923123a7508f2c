export { type CleanPage, cleanPage } from './clean.js';
export { enterOpenStory } from './dialogs.js';
export { restoreFootnotes } from './footnotes/index.js';
