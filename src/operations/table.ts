import type { Operation } from './operation.js';

export type OperationTable = Record<string, () => Promise<{ operation: Operation }>>;

const refs = (name: keyof typeof import('./refs/definition.js').operations) => async () => ({
  operation: (await import('./refs/definition.js')).operations[name],
});

/** Every operation, by its command. A name of two words is a subcommand. */
export const OPERATIONS: OperationTable = {
  read: () => import('./read/definition.js'),
  map: () => import('./map/definition.js'),
  crawl: () => import('./crawl/definition.js'),
  sync: () => import('./sync/definition.js'),
  extract: () => import('./extract/definition.js'),
  shell: () => import('./shell/definition.js'),
  diff: () => import('./diff/definition.js'),
  skill: () => import('./skill/definition.js'),
  'skill check': () => import('./skill-check/definition.js'),
  search: () => import('./search/definition.js'),
  'refs list': refs('list'),
  'refs show': refs('show'),
  'refs links': refs('links'),
  'refs fetch-links': refs('fetchLinks'),
  'refs promote': refs('promote'),
  'refs delete': refs('delete'),
  login: () => import('./login/definition.js'),
  doctor: () => import('./doctor/definition.js'),
  places: () => import('./places/definition.js'),
  worker: () => import('./worker/definition.js'),
  config: () => import('./config/definition.js'),
};
