import * as z from 'zod';
import { browserFields } from '../browser-fields.js';
import { cacheFields } from '../cache-fields.js';
import { fetchFields } from '../fetch-fields.js';
import { field } from '../fields.js';
import { defineOperation, type InputOf } from '../operation.js';

const input = z.object({
  source: field(z.string().min(1), {
    description: 'A URL or a file',
    positional: true,
    value: 'url|file',
    trusted: true,
  }),
  url: field(z.string().optional(), { description: 'The address that a file came from', value: 'url' }),
  ...browserFields,
  ...cacheFields,
  ...fetchFields,
});

export type ShellInput = InputOf<typeof input>;

export const operation = defineOperation({
  description: 'Try selectors on a page in a JavaScript prompt',
  examples: ['shell https://example.com/shop'],
  input,
  output: z.never(),
  load: () => import('./run.js'),
});
