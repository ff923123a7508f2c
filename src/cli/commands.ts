import { OPERATIONS, type OperationTable } from '../operations/index.js';

/** The operations, and the servers that offer them. */
export const COMMANDS: OperationTable = {
  ...OPERATIONS,
  completion: () => import('./completion/definition.js'),
  mcp: () => import('../mcp/index.js'),
  serve: () => import('../http/index.js'),
};
