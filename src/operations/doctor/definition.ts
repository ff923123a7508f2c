import * as z from 'zod';
import { field } from '../fields.js';
import { defineOperation, type InputOf } from '../operation.js';

// No field here is a setting, so that the command still runs when the settings are what is broken.
const input = z.object({
  readers: field(z.boolean().default(false), {
    description: 'Instead, read one public page with each site reader, and say which still work',
  }),
  json: field(z.boolean().default(false), { description: 'Write one JSON object a check' }),
});
const output = z.object({
  name: z.string(),
  /** `warn`: something optional is missing. `fail`: commands will not work. */
  status: z.enum(['ok', 'warn', 'fail']),
  /** What was found, and for a fault, how to fix it. */
  detail: z.string(),
});

export type DoctorInput = InputOf<typeof input>;
export type Check = z.output<typeof output>;

export const operation = defineOperation({
  description: 'Check Node, the browser, settings and folders',
  examples: ['doctor', 'doctor --readers'],
  input,
  output,
  load: () => import('./run.js'),
});
