import * as z from 'zod';
import { option } from '../../core/index.js';
import { fetchFields } from '../fetch-fields.js';
import { field } from '../fields.js';
import { defineOperation, type InputOf } from '../operation.js';
import { documentSchema, failureSchema } from '../schemas.js';
import { redisSetting } from '../worker/definition.js';

const id = field(z.string().min(1), {
  description: `The id that crawl ${option('detach')} printed`,
  positional: true,
});

const listInput = z.object({
  redis: redisSetting,
  json: field(z.boolean().default(false), { description: 'Write one JSON object a line' }),
});
const collectInput = z.object({
  id,
  redis: redisSetting,
  output: field(z.string().min(1).optional(), {
    description: 'Write a Markdown mirror into this new folder',
    short: 'o',
    value: 'folder',
    trusted: true,
  }),
  json: field(z.boolean().default(false), {
    description: `Write one JSON Document a line, as is done without ${option('output')}`,
  }),
  ...fetchFields,
});
const cancelInput = z.object({ id, redis: redisSetting });

export type ListInput = InputOf<typeof listInput>;
export type CollectInput = InputOf<typeof collectInput>;
export type CancelInput = InputOf<typeof cancelInput>;

const code = () => import('./run.js');

export const operations = {
  list: defineOperation({
    description: 'List the detached crawls at a Redis',
    examples: ['jobs list --redis redis://queue.internal'],
    input: listInput,
    output: z.object({
      id: z.string(),
      url: z.string(),
      status: z.enum(['running', 'paused', 'no worker', 'ended']),
      ...{ pages: z.int(), failed: z.int(), waiting: z.int(), collected: z.int(), bytes: z.int() },
      ...{ startedAt: z.string(), expiresAt: z.string() },
    }),
    load: async () => ({ run: (await code()).list }),
  }),
  collect: defineOperation({
    description: "Write a detached crawl's pages as crawl would, until it ends",
    examples: [
      'jobs collect 5f0c9e1ab2d34c77 --redis redis://queue.internal >> pages.ndjson',
      'jobs collect 5f0c9e1ab2d34c77 --redis redis://queue.internal -o docs/',
    ],
    input: collectInput,
    output: z.union([documentSchema, failureSchema]),
    load: async () => ({ run: (await code()).collect }),
  }),
  cancel: defineOperation({
    description: 'End a detached crawl, and drop the pages that were not collected',
    examples: ['jobs cancel 5f0c9e1ab2d34c77 --redis redis://queue.internal'],
    input: cancelInput,
    output: z.never(),
    load: async () => ({ run: (await code()).cancel }),
  }),
};
