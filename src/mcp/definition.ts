import * as z from 'zod';
import { defineOperation } from '../operations/index.js';
import { operatorFields } from '../service/index.js';

export const operation = defineOperation({
  description: 'Offer these tools to an agent, as an MCP server on standard input and output',
  examples: ['mcp', 'mcp --allow-private --workdir ~/project'],
  input: z.object(operatorFields),
  output: z.never(),
  load: () => import('./run.js'),
});
