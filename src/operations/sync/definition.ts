import * as z from 'zod';
import { option } from '../../core/index.js';
import { browserFields } from '../browser-fields.js';
import { siteReaderFields } from '../content-fields.js';
import { acceptField, paceFields } from '../crawl-fields.js';
import { fetchFields } from '../fetch-fields.js';
import { field } from '../fields.js';
import { defineOperation, type InputOf } from '../operation.js';

const input = z.object({
  dir: field(z.string().min(1), {
    description: 'The folder of a mirror or skill',
    positional: true,
    value: 'dir',
    trusted: true,
  }),
  dryRun: field(z.boolean().default(false), { description: 'Say what would change, and change nothing' }),
  check: field(z.boolean().default(false), {
    description: `As ${option('dryRun')}, and exit with 1 if anything would change`,
  }),
  refresh: field(z.boolean().default(false), { description: 'Fetch every page, even if the site calls it unchanged' }),
  accept: acceptField,
  json: field(z.boolean().default(false), { description: 'Write one JSON change a line' }),
  readers: siteReaderFields.readers,
  ...paceFields,
  ...fetchFields,
  ...browserFields,
});

const output = z.object({ change: z.enum(['added', 'changed', 'removed']), file: z.string() });

export type SyncInput = InputOf<typeof input>;
export type SyncChange = z.output<typeof output>;

export const operation = defineOperation({
  description: 'Bring a mirror or skill up to date',
  examples: ['sync docs/', 'sync docs/ --dry-run'],
  input,
  output,
  load: () => import('./run.js'),
});
