export type { Mode } from './modes/index.js';
export type { ScrapeOptions } from './options.js';
export { type RequestOptions, readJsonArgument, toTargets } from './requests.js';
export { scrape } from './scrape.js';
export { asObject, type RowSink } from './tally.js';
