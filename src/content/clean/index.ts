export { type CleanPage, cleanPage } from './clean.js';
export { restoreFootnotes } from './footnotes.js';
