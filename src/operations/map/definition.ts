import * as z from 'zod';
import type { FoundUrl } from '../../crawl/index.js';
import { crawlFields } from '../crawl-fields.js';
import { embeddingFields } from '../embedding-fields.js';
import { fetchFields } from '../fetch-fields.js';
import { field } from '../fields.js';
import { defineOperation, type InputOf } from '../operation.js';
import { webSearchFields } from '../web-search-fields.js';

const input = z.object({
  url: field(z.string().optional(), {
    description: 'A page of the site, or its sitemap',
    positional: true,
    also: z.array(z.string()),
  }),
  sources: field(z.array(z.string()).optional(), {
    description: 'Where to look: sitemap, llms.txt, docs, links (the default four), wayback and search',
    value: 'a,b',
  }),
  logs: field(z.array(z.string().min(1)).optional(), {
    description: "Add the URLs in the site's access log; repeatable",
    flag: 'log',
    value: 'file',
    trusted: true,
  }),
  check: field(z.boolean().default(false), {
    description: 'Request every URL; report dead links, orphans and pages missing from the sitemap',
  }),
  input: field(z.string().optional(), {
    description: 'Check just the URLs that a file lists, one to a line',
    short: 'i',
    value: 'file',
    trusted: true,
  }),
  search: field(z.string().min(1).optional(), { description: 'Put the URLs that best match first', value: 'text' }),
  output: field(z.string().min(1).optional(), {
    description: 'Write to a file, in the format of its extension',
    short: 'o',
    value: 'file',
    trusted: true,
  }),
  format: field(z.enum(['lines', 'json', 'ndjson', 'csv', 'xml', 'sitemap', 'tree', 'markdown']).optional(), {
    description: 'What to write',
    short: 'f',
  }),
  json: field(z.boolean().default(false), { description: 'Write one JSON FoundUrl a line' }),
  ...crawlFields,
  maxListBytes: field(z.int().min(1).optional(), {
    description: 'Largest sitemap or other list to read (default: 50 MiB)',
    setting: true,
    trusted: true,
  }),
  waybackEndpoint: field(z.string().optional(), {
    description: "A CDX server in place of the Internet Archive's",
    value: 'url',
    setting: true,
    needsTrust: ({ sources }) => /wayback/i.test(`${sources}`),
    trusted: true,
  }),
  ...embeddingFields,
  ...webSearchFields,
  ...fetchFields,
});

export type MapInput = InputOf<typeof input>;

const text = z.string().optional();
const output: z.ZodType<FoundUrl> = z.object({
  url: z.string(),
  sources: z.array(z.string()),
  title: text,
  lastmod: text,
  score: z.number().optional(),
  status: z.int().optional(),
  redirects: z.array(z.object({ url: z.string(), status: z.int() })).optional(),
  finalUrl: text,
  canonical: text,
  noindex: z.boolean().optional(),
  skipped: text,
  error: z.object({ code: z.string(), message: z.string() }).optional(),
  issues: z.array(z.enum(['dead', 'orphan', 'not-in-sitemap'])).optional(),
  linkedFrom: z.array(z.string()).optional(),
});

export const operation = defineOperation({
  description: "List a site's URLs, and check them",
  examples: [
    'map https://example.com/docs/',
    'map https://example.com --sources sitemap --search "refund policy" --limit 5',
    'map https://example.com --check -o report.csv',
    'map --input old-urls.txt',
  ],
  input,
  output,
  load: () => import('./run.js'),
});
