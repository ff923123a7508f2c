export * from './data.js';
export * from './docs.js';
export * from './jobs.js';
export * from './pages.js';
export * from './refs.js';
export type { Rows, Source } from './results.js';
export * from './shelf.js';
export * from './sites.js';
export * from './spider.js';
