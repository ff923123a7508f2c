export { readUrl } from './api.js';
export { readPage } from './page.js';
