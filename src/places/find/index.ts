export { findStores } from './finder.js';
export { searchStores } from './search.js';
