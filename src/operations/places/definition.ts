import * as z from 'zod';
import { crawlFields, paceFields } from '../crawl-fields.js';
import { OR_JSON, requestFields } from '../extract/request-fields.js';
import { fetchFields } from '../fetch-fields.js';
import { field } from '../fields.js';
import { defineOperation, type InputOf } from '../operation.js';
import { sourceFields } from '../source-fields.js';

const { limit, include, exclude } = crawlFields;

const input = z.object({
  sources: field(z.array(z.string()).default([]), {
    description: 'A site, store pages, a sitemap, a JSON address, saved files or folders, or - for standard input',
    positional: true,
    value: 'url|file',
  }),
  ...sourceFields,
  compare: field(z.string().min(1).optional(), {
    description: "Audit the stores against the company's list: CSV, xlsx or JSON",
    value: 'file',
    trusted: true,
  }),
  columns: field(z.array(z.string().regex(/.=./, 'must look like field=header')).optional(), {
    description: 'Say which column of the list holds a field, as in "phone=Main line"; repeatable',
    flag: 'column',
    value: 'field=header',
  }),
  sheets: field(z.array(z.string().min(1)).optional(), {
    description: 'Read only this sheet of the list, even a hidden one; repeatable',
    flag: 'sheet',
    value: 'name',
  }),
  fields: field(z.array(z.string().min(1)).optional(), {
    description: 'What to compare, such as phone,hours; by default the name, address and phone',
    value: 'names',
  }),
  strict: field(z.boolean().default(false), { description: 'Also report differences in spelling' }),
  country: field(z.string().min(2).optional(), {
    description: 'The country of addresses and phones that do not show theirs',
    value: 'code',
  }),
  output: field(z.string().min(1).optional(), {
    description: 'Write to a file: .csv, .xlsx, .html, .geojson, .ndjson or .json',
    short: 'o',
    value: 'file',
    trusted: true,
  }),
  json: field(z.boolean().default(false), { description: 'Write one JSON store, or one row of the audit, a line' }),
  schema: field(z.string().min(1).optional(), {
    description: 'Read pages with this extraction schema',
    value: 'file',
    ...OR_JSON,
  }),
  ...requestFields,
  limit,
  include,
  exclude,
  ...paceFields,
  ...fetchFields,
});

export type PlacesInput = InputOf<typeof input>;

const text = z.string().optional();
const details = {
  name: text,
  street: text,
  city: text,
  region: text,
  postalCode: text,
  country: text,
  phone: text,
  hours: text,
  geo: z.object({ latitude: z.number(), longitude: z.number() }).optional(),
  code: text,
  url: text,
};
const place = z.object({
  ...details,
  sources: z.record(z.string(), z.string()),
  conflicts: z.array(
    z.object({ field: z.string(), values: z.array(z.object({ value: z.string(), source: z.string() })) }),
  ),
  unseen: z.array(z.string()).optional(),
});
const auditRow = z.object({
  status: z.enum(['match', 'differs', 'only-in-list', 'only-on-site', 'not-checked']),
  differences: z.array(
    z.object({ field: z.string(), list: z.string(), site: z.string(), kind: z.enum(['value', 'missing', 'spelling']) }),
  ),
  matchedBy: z.array(z.string()),
  list: z.object({ ...details, line: z.int(), sheet: text }).optional(),
  site: place.optional(),
  note: text,
});
const output = z.union([auditRow, place]);

export type PlacesItem = z.output<typeof output>;

export const operation = defineOperation({
  description: "List a chain's stores, or audit them against the company's own list",
  examples: [
    'places https://chain.example --compare stores.xlsx -o audit.xlsx',
    'places https://chain.example --compare stores.csv --fields phone,hours -o report.html',
    'places https://chain.example -o stores.csv',
    'places "https://chain.example/api/stores?state={state}" --each state=us-states --json',
  ],
  input,
  output,
  load: () => import('./run.js'),
});
