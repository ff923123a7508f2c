import type { Operation } from './operation.js';

export type OperationTable = Record<string, () => Promise<{ operation: Operation }>>;

/** Every operation, by its command. A name of two words is a subcommand. */
export const OPERATIONS: OperationTable = {
  read: () => import('./read/definition.js'),
  crawl: () => import('./crawl/definition.js'),
  config: () => import('./config/definition.js'),
};
