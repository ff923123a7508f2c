import * as z from 'zod';
import { field } from '../fields.js';
import { defineOperation, type InputOf } from '../operation.js';

const input = z.object({
  action: field(z.enum(['list', 'get', 'set', 'unset', 'path']).default('list'), {
    description: 'What to do',
    positional: true,
  }),
  name: field(z.string().optional(), { description: 'A setting', positional: true }),
  value: field(z.string().optional(), { description: 'Its new value', positional: true }),
  project: field(z.boolean().default(false), {
    description: "Change the project's sitesift.config.json, not your own settings",
  }),
  json: field(z.boolean().default(false), { description: 'Write one JSON object a line' }),
});
const output = z.object({ name: z.string(), value: z.unknown(), source: z.string() });

export type ConfigInput = InputOf<typeof input>;
export type SettingRow = z.output<typeof output>;

export const operation = defineOperation({
  description: 'Show or change settings',
  examples: ['config', 'config set timeout 60', 'config set frontMatter true --project', 'config unset timeout'],
  input,
  output,
  load: () => import('./run.js'),
});
