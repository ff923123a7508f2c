import type * as z from 'zod';
import type { Operation } from './operation.js';

export type OperationTable = Record<string, () => Promise<{ operation: Operation }>>;

type Refs = typeof import('./refs/definition.js').operations;

const refs =
  <Name extends keyof Refs>(name: Name) =>
  async (): Promise<{ operation: Refs[Name] }> => ({
    operation: (await import('./refs/definition.js')).operations[name],
  });

type Docs = typeof import('./docs/definition.js').operations;

const docs =
  <Name extends keyof Docs>(name: Name) =>
  async (): Promise<{ operation: Docs[Name] }> => ({
    operation: (await import('./docs/definition.js')).operations[name],
  });

type Jobs = typeof import('./jobs/definition.js').operations;

const jobs =
  <Name extends keyof Jobs>(name: Name) =>
  async (): Promise<{ operation: Jobs[Name] }> => ({
    operation: (await import('./jobs/definition.js')).operations[name],
  });

/** Every operation, by its command. A name of two words is a subcommand. */
const TABLE = {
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
  'docs add': docs('add'),
  'docs ask': docs('ask'),
  'docs list': docs('list'),
  'docs sync': docs('sync'),
  'docs remove': docs('remove'),
  'refs list': refs('list'),
  'refs show': refs('show'),
  'refs links': refs('links'),
  'refs fetch-links': refs('fetchLinks'),
  'refs promote': refs('promote'),
  'refs delete': refs('delete'),
  login: () => import('./login/definition.js'),
  doctor: () => import('./doctor/definition.js'),
  install: () => import('./install/definition.js'),
  places: () => import('./places/definition.js'),
  worker: () => import('./worker/definition.js'),
  'jobs list': jobs('list'),
  'jobs collect': jobs('collect'),
  'jobs cancel': jobs('cancel'),
  config: () => import('./config/definition.js'),
};

export const OPERATIONS: OperationTable = TABLE;

export type OperationName = keyof typeof TABLE;
type Named<Name extends OperationName> = Awaited<ReturnType<(typeof TABLE)[Name]>>['operation'];
export type FieldsOf<Name extends OperationName> = Named<Name>['input']['shape'];
export type ResultOf<Name extends OperationName> = z.output<Named<Name>['output']>;
