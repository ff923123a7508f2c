import * as z from 'zod';
import { defineOperation, field, type InputOf } from '../../operations/index.js';

const input = z.object({
  shell: field(z.enum(['bash', 'zsh', 'fish']), { description: 'The shell to complete for', positional: true }),
});

export type CompletionInput = InputOf<typeof input>;

export const operation = defineOperation({
  description: 'Print the script with which a shell completes commands and flags',
  examples: ['completion bash', 'completion fish'],
  input,
  output: z.string(),
  load: () => import('./run.js'),
});
