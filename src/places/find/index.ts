export { findStores } from './finder.js';
export { readSaved } from './saved.js';
