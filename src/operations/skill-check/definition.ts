import * as z from 'zod';
import { field } from '../fields.js';
import { defineOperation, type InputOf } from '../operation.js';

const input = z.object({
  dir: field(z.string().min(1), { description: "The skill's folder", positional: true, trusted: true }),
  json: field(z.boolean().default(false), { description: 'Write one JSON object for each finding' }),
});

export type CheckInput = InputOf<typeof input>;

export const operation = defineOperation({
  description: 'Check a skill against the specification, and for dead links',
  examples: ['skill check .agents/skills/example'],
  input,
  output: z.object({ level: z.enum(['error', 'warning']), file: z.string(), message: z.string() }),
  load: () => import('./run.js'),
});
