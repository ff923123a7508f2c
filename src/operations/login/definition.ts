import * as z from 'zod';
import { browserFields } from '../browser-fields.js';
import { fetchFields } from '../fetch-fields.js';
import { field } from '../fields.js';
import { defineOperation, type InputOf } from '../operation.js';

const {
  tier: _tier,
  siteTiers: _siteTiers,
  minQuality: _minQuality,
  encoding: _encoding,
  ...connectionFields
} = fetchFields;

const input = z.object({
  url: field(z.string().min(1), { description: 'The page to open', positional: true, trusted: true }),
  ...connectionFields,
  session: field(z.string().min(1).optional(), {
    description: "The name to save it under (default: the site's host)",
    trusted: true,
  }),
  waitFor: field(z.string().min(1).optional(), {
    description: 'Finish when a CSS selector matches',
    value: 'css',
  }),
  actions: browserFields.actions,
  json: field(z.boolean().default(false), { description: 'Write what was saved as JSON' }),
});
const output = z.object({ session: z.string(), path: z.string(), cookies: z.int(), origins: z.int() });

export type LoginInput = InputOf<typeof input>;

export const operation = defineOperation({
  description: 'Sign in to a site in a window, and save the session',
  examples: [
    'login https://example.com/login --session work',
    'login https://example.com/login --session work --actions sign-in.yaml',
  ],
  input,
  output,
  load: () => import('./run.js'),
});
