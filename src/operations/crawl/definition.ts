import * as z from 'zod';
import { LIMITS, option } from '../../core/index.js';
import { browserFields } from '../browser-fields.js';
import { contentFields, siteReaderFields } from '../content-fields.js';
import { acceptField, crawlFields, orderField } from '../crawl-fields.js';
import { fetchFields } from '../fetch-fields.js';
import { field } from '../fields.js';
import { fileFields } from '../file-fields.js';
import { mediaFields } from '../media-fields.js';
import { defineOperation, type InputOf } from '../operation.js';
import { documentSchema, failureSchema } from '../schemas.js';

const input = z.object({
  urls: field(z.array(z.string()).min(1), { description: 'Where to start', positional: true, value: 'url' }),
  output: field(z.string().min(1).optional(), {
    description: 'Write a Markdown mirror into this folder',
    short: 'o',
    value: 'folder',
    trusted: true,
  }),
  singleFile: field(z.boolean().default(false), { description: 'Also write the whole mirror to llms-full.txt' }),
  siteMarkdown: field(z.boolean().default(true), {
    description: 'Convert the HTML for a mirror, even if the site offers Markdown',
  }),
  accept: acceptField,
  siteTemplate: field(z.boolean().optional(), {
    description: 'Drop what repeats across the pages, as a mirror does unasked; JSON lines then come at the end',
    setting: true,
  }),
  explain: field(z.boolean().default(false), { description: 'List each block that was left out, with the reason' }),
  json: field(z.boolean().default(false), {
    description: `Write one JSON Document a line, as is done without ${option('output')}`,
  }),
  query: field(z.string().min(1).optional(), {
    description: 'Follow the links that best match this, until pages add nothing to it',
    value: 'text',
  }),
  order: orderField,
  sitemaps: field(z.boolean().default(true), { description: 'Follow links only: no sitemap, llms.txt or docs index' }),
  detach: field(z.boolean().default(false), {
    description: `With ${option('redis')}, print the crawl's id and exit; sitesift jobs collect gives its pages`,
    trusted: true,
  }),
  maxUncollectedBytes: field(z.int().min(1).default(LIMITS.uncollectedBytes), {
    description: 'Pause a detached crawl while results of this size wait in Redis',
    trusted: true,
  }),
  ...fileFields,
  ...mediaFields,
  ...crawlFields,
  ...contentFields,
  ...siteReaderFields,
  ...fetchFields,
  ...browserFields,
});

export type CrawlInput = InputOf<typeof input>;

export const operation = defineOperation({
  description: 'Crawl a site into JSON lines, or into a folder of Markdown',
  examples: [
    'crawl https://docs.example.com -o docs/',
    'crawl https://example.com/blog/ --limit 50 > posts.ndjson',
    'crawl https://docs.example.com --query "cache invalidation" -o notes/',
    'crawl https://example.com --redis redis://queue.internal --detach',
  ],
  input,
  output: z.union([documentSchema, failureSchema]),
  load: () => import('./run.js'),
});
