import * as z from 'zod';
import { option } from '../../core/index.js';
import type { ReadOptions } from '../../read/index.js';
import { browserFields } from '../browser-fields.js';
import { cacheFields } from '../cache-fields.js';
import { captureFields } from '../capture-fields.js';
import { contentFields, siteReaderFields } from '../content-fields.js';
import { paceFields } from '../crawl-fields.js';
import { embeddingFields } from '../embedding-fields.js';
import { fetchFields } from '../fetch-fields.js';
import { field } from '../fields.js';
import { fileFields, namedFileFields } from '../file-fields.js';
import { mediaFields } from '../media-fields.js';
import { modelFields } from '../model-fields.js';
import { defineOperation, type InputOf } from '../operation.js';
import { saveFields } from '../refs/fields.js';
import { documentSchema } from '../schemas.js';
import { sourceFields } from '../source-fields.js';

const input = z.object({
  sources: field(z.array(z.string()).default([]), {
    description: 'URLs, files, folders, or - for standard input',
    positional: true,
    value: 'url|file|-',
  }),
  ...sourceFields,
  output: field(z.string().min(1).optional(), {
    description: 'Write to a file, in the format of its extension, or to a folder',
    short: 'o',
    value: 'path',
    trusted: true,
  }),
  outputDir: field(z.string().min(1).optional(), {
    description: `The folder to write each page to when there is no ${option('output')}`,
    value: 'dir',
    setting: true,
    settingIf: ({ output, json, format, property, chunks, save }) =>
      !(output || json || format || property || chunks || save),
    trusted: true,
    needsTrust: 'warn',
    isProjectPath: true,
  }),
  layout: field(z.enum(['flat', 'domain']).default('flat'), {
    description: 'In a folder, name each file for its host and path, or put it in a folder for its host',
    setting: true,
    // A server's callers expect the usual names, whatever its owner prefers.
    settingIf: () => true,
  }),
  format: field(z.enum(['markdown', 'text', 'html', 'raw', 'json']).optional(), {
    description: 'What to write',
    short: 'f',
  }),
  json: field(z.boolean().default(false), { description: 'Write one JSON Document a line' }),
  frontMatter: field(z.boolean().default(false), {
    description: 'Put the metadata above the Markdown, as YAML',
    setting: true,
  }),
  linkStyle: field(z.enum(['inline', 'reference']).default('inline'), {
    description: 'Where the addresses of links go',
    setting: true,
  }),
  property: field(z.string().optional(), {
    description: 'Write only one field, such as title or published',
    short: 'p',
    value: 'name',
  }),
  ...contentFields,
  replies: field(z.boolean().default(true), { description: 'Keep only the first post of a thread', setting: true }),
  ...siteReaderFields,
  explain: field(z.boolean().default(false), { description: 'List each block that was left out, with the reason' }),
  query: field(z.string().min(1).optional(), {
    description: 'Keep only the sections that are relevant to these words',
    value: 'text',
  }),
  maxTokens: field(z.int().min(1).optional(), {
    description: 'Cut each page at a section boundary to about this many tokens',
  }),
  chunks: field(z.boolean().default(false), { description: 'Write chunks for retrieval, one JSON object a line' }),
  chunkTokens: field(z.int().min(1).optional(), { description: 'The size of a chunk; 500 unless given' }),
  chunkOverlap: field(z.int().min(0).optional(), {
    description: 'About how many tokens each chunk repeats of the one before',
  }),
  concurrency: paceFields.concurrency,
  delay: paceFields.delay,
  judge: field(z.boolean().default(false), {
    description: 'Ask a model whether each page is usable before accepting it',
    also: z.custom<NonNullable<ReadOptions['judge']>>((value) => typeof value === 'function'),
  }),
  ...namedFileFields,
  ...fileFields,
  ...mediaFields,
  ...modelFields,
  ...embeddingFields,
  ...saveFields,
  ...browserFields,
  ...captureFields,
  ...cacheFields,
  ...fetchFields,
});

export type ReadInput = InputOf<typeof input>;

export const operation = defineOperation({
  description: 'Read pages, threads, videos, PDFs, Office files and feeds as Markdown, text, HTML or JSON',
  examples: [
    'https://example.com/guide',
    'https://example.com/guide --front-matter -o guide.md',
    'saved.html --url https://example.com/guide --select article',
    'https://example.com/reference --query "retry limit" --max-tokens 2000',
    'https://github.com/nodejs/node/issues/1 --no-replies',
    'paper.pdf --pages 3-7 -o paper.md',
    'scan.pdf --ocr --lang de',
    '--input urls.txt -o pages/',
    'reports/ -o markdown/',
  ],
  input,
  output: documentSchema,
  load: () => import('./run.js'),
});
