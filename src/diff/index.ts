export type { Change } from './change.js';
export { compareRuns } from './compare.js';
export { parseRun } from './read-run.js';
