import * as z from 'zod';
import { addTo, option } from '../../core/index.js';
import type { Examples } from '../../extract/index.js';
import { browserFields } from '../browser-fields.js';
import { cacheFields } from '../cache-fields.js';
import { crawlFields } from '../crawl-fields.js';
import { fetchFields } from '../fetch-fields.js';
import { field } from '../fields.js';
import { modelFields } from '../model-fields.js';
import { defineOperation, type InputOf } from '../operation.js';
import { sourceFields } from '../source-fields.js';
import { adaptiveField, OR_JSON, requestFields } from './request-fields.js';

const text = z.string().min(1).optional();
const flag = z.boolean().default(false);

function toExamples(pairs: string[]): Examples {
  const examples = new Map<string, string[]>();
  for (const [name = '', value = ''] of pairs.map((pair) => pair.split(/=(.*)/s))) addTo(examples, name.trim(), value);
  return Object.fromEntries(examples);
}

const input = z.object({
  sources: field(z.array(z.string()).default([]), {
    description: 'URLs, files, or - for standard input',
    positional: true,
    value: 'url|file|-',
  }),
  css: field(text, {
    description: 'Take the text of what CSS matches; ::text and ::attr(name) work',
    value: 'selector',
  }),
  xpath: field(text, { description: 'Take the text of what XPath 1.0 matches', value: 'expression' }),
  schema: field(text, {
    description: `A schema of selectors, as a file or as JSON; with ${option('prompt')}, a JSON Schema`,
    ...OR_JSON,
    value: 'file',
  }),
  examples: field(z.array(z.string().regex(/^[^=]+=/, 'must look like name=value')).optional(), {
    description: 'Learn a field from a value that the page shows; repeat a name for the items of a list',
    flag: 'example',
    value: 'name=value',
    also: z.record(z.string(), z.union([z.string(), z.array(z.string())])),
    convert: (given): Examples => (Array.isArray(given) ? toExamples(given) : given),
  }),
  records: field(flag, { description: "Find the page's repeated items, with no selector" }),
  list: field(z.int().min(1).optional(), {
    description: `With ${option('records')}, take this one of the page's lists, not the likeliest`,
  }),
  lists: field(flag, { description: `Show the lists that ${option('records')} can take, each with its number` }),
  product: field(flag, { description: "Take a product page's name, price, SKU, availability and more" }),
  structured: field(flag, { description: 'Take JSON-LD, microdata, RDFa, microformats, OpenGraph and script data' }),
  tables: field(flag, { description: 'Take the tables of data' }),
  brand: field(flag, { description: 'Take the name, logo, colours, fonts, social links and calls to action' }),
  apis: field(flag, { description: 'List the JSON requests that the page makes in a browser' }),
  path: field(text, {
    description: 'Take part of a JSON response, such as data.items[*], or $ for all',
    value: 'expression',
  }),
  prompt: field(text, { description: 'Ask a model for this data', value: 'text' }),
  saveSchema: field(text, {
    description: `With ${option('examples')}, ${option('records')} or ${option('prompt')}, write a schema that does the same`,
    value: 'file',
    trusted: true,
  }),
  adaptive: adaptiveField,
  next: field(text, {
    description: 'Go on to the page that this CSS, XPath or JSON path links to; auto finds the link',
    value: 'selector',
  }),
  crawl: field(flag, { description: 'Extract from every page of the site' }),
  ...sourceFields,
  output: field(text, {
    description: 'Write to a .json, .ndjson, .csv, .tsv or .xlsx file',
    short: 'o',
    value: 'file',
    trusted: true,
  }),
  format: field(z.enum(['json', 'ndjson', 'csv', 'tsv', 'xlsx']).optional(), {
    description: 'What to write',
    short: 'f',
  }),
  json: field(flag, { description: 'Write one JSON value a line' }),
  ...requestFields,
  ...modelFields,
  chunkTokens: field(z.int().min(1).optional(), {
    description: 'The most of a page to send a model at once; 6000 unless given',
  }),
  ...crawlFields,
  ...browserFields,
  ...cacheFields,
  ...fetchFields,
});

export type ExtractInput = InputOf<typeof input>;

export const operation = defineOperation({
  description: 'Extract data from pages with selectors, a schema or a model',
  examples: [
    'extract https://example.com/shop --records --next auto -o shop.xlsx',
    'extract https://example.com/shop --product --crawl -o products.csv',
    'extract https://example.com/news --css "h2 a::attr(href)"',
    'extract book.html --example title="Tide Tables" --example isbn=9780000000002 --save-schema book.json',
    'extract https://example.com/shop --records --save-schema shop.json',
    'extract https://example.com/shop --schema shop.json --next "a[rel=next]" -o shop.csv',
    'extract "https://example.com/api/stores?state={state}" --each state=us-states --path "stores[*]"',
  ],
  input,
  output: z.json(),
  load: () => import('./run.js'),
});
