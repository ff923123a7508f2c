import * as z from 'zod';
import { defineOperation, field, type InputOf } from '../operations/index.js';
import { operatorFields } from '../service/index.js';

/** The longest that a timer can run. */
const MOST_SECONDS = 2_000_000;
const seconds = (fallback: number, description: string) =>
  field(z.number().min(0.001).max(MOST_SECONDS).default(fallback), { description, value: 'seconds' });

const input = z.object({
  port: field(z.int().min(0).max(65_535).default(3002), { description: 'The port; 0 picks a free one' }),
  host: field(z.string().min(1).default('127.0.0.1'), {
    description: 'The address to listen on; any but loopback needs --token',
    value: 'address',
  }),
  token: field(z.string().min(1).optional(), {
    description: 'What callers must send as "Authorization: Bearer ..."',
    value: 'secret',
    setting: true,
    needsTrust: 'stop',
    secret: true,
  }),
  allowHost: field(z.array(z.string().min(1)).default([]), {
    description: "Another name for this server, such as a reverse proxy's; repeatable",
    value: 'name',
  }),
  allowOrigin: field(
    z.array(z.url({ protocol: /^https?$/, error: 'must look like https://app.example' })).default([]),
    {
      description: 'A site whose pages may call this server; repeatable',
      value: 'url',
    },
  ),
  maxBody: field(
    z
      .int()
      .min(1)
      .default(1024 * 1024),
    { description: "Largest request's body", value: 'bytes' },
  ),
  maxRequests: field(z.int().min(1).default(128), { description: 'Most requests at work at once' }),
  maxJobs: field(z.int().min(1).default(4), { description: 'Most jobs running at once' }),
  maxQueue: field(z.int().min(0).default(256), { description: 'Most jobs waiting' }),
  requestTimeout: seconds(300, 'Time limit for the work of a request'),
  jobTimeout: seconds(6 * 3600, 'Time limit for a job'),
  jobExpiry: seconds(24 * 3600, 'How long an ended job is kept'),
  webhookSecret: field(z.string().min(1).optional(), {
    description: "What signs the events that are sent to callers' webhooks",
    value: 'secret',
    setting: true,
    needsTrust: 'stop',
    secret: true,
  }),
  redis: field(z.string().min(1).optional(), {
    description: 'Have `sitesift worker`s do the crawling of jobs, through this Redis',
    value: 'url',
    secret: true,
  }),
  ...operatorFields,
});

export type ServeInput = InputOf<typeof input>;

export const operation = defineOperation({
  description: "Start an HTTP API, which also speaks MCP and answers Firecrawl's and Jina's clients",
  examples: [
    'serve',
    'serve --port 0 --allow-private',
    'serve --host 0.0.0.0 --token "$SECRET" --allow-host sift.example',
  ],
  input,
  output: z.never(),
  load: () => import('./run.js'),
});
