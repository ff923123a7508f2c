import * as z from 'zod';
import { fetchFields } from '../fetch-fields.js';
import { field } from '../fields.js';
import { defineOperation, type InputOf } from '../operation.js';

const { proxy, proxyFile, browserPath, cdp } = fetchFields;

export const redisSetting = field(z.string().min(1), {
  description: 'The Redis of workers and detached crawls',
  value: 'url',
  setting: true,
  needsTrust: 'stop',
  secret: true,
  trusted: true,
});

const input = z.object({
  redis: redisSetting,
  concurrency: field(z.int().min(1).default(16), { description: 'Pages to work on at once', trusted: true }),
  spiders: field(z.array(z.string().min(1)).optional(), {
    description: 'Run the spiders that this module exports, when a crawl asks; repeatable',
    flag: 'spider',
    value: 'file',
    trusted: true,
  }),
  lease: field(z.number().min(1).max(3600).default(10), {
    description: 'How long a silent worker keeps its pages',
    value: 'seconds',
    trusted: true,
  }),
  // No setting: one that was meant for the user's own commands must not open the network to everyone at the Redis.
  allowPrivate: field(z.boolean().default(false), { description: 'Let crawls reach private addresses', trusted: true }),
  ...{ proxy, proxyFile, browserPath, cdp },
});

export type WorkerInput = InputOf<typeof input>;

export const operation = defineOperation({
  description: 'Fetch and convert pages for crawls that are given a Redis',
  examples: ['worker --redis redis://queue.internal:6379', 'worker --redis redis://queue.internal --spider shop.js'],
  input,
  output: z.never(),
  load: () => import('./run.js'),
});
