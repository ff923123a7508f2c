import * as z from 'zod';
import { option } from '../../core/index.js';
import { cacheFields } from '../cache-fields.js';
import { projectField } from '../docs/definition.js';
import { embeddingFields } from '../embedding-fields.js';
import { anySiteFields } from '../fetch-fields.js';
import { field } from '../fields.js';
import { defineOperation, type InputOf } from '../operation.js';
import { folderFields } from '../refs/fields.js';
import { webSearchFields } from '../web-search-fields.js';

const input = z.object({
  query: field(z.string().min(1), { description: 'A question, some words or an identifier', positional: true }),
  dir: field(z.string().min(1).optional(), {
    description: 'A mirror, a skill or any folder of Markdown (default: the shelf and the saved references)',
    positional: true,
    trusted: true,
  }),
  library: field(z.string().min(1).optional(), { description: 'Search only this library of the shelf', value: 'name' }),
  project: projectField,
  limit: field(z.int().min(1).max(1000).default(5), { description: 'Most results to show' }),
  json: field(z.boolean().default(false), { description: 'Write one JSON object a line' }),
  web: field(z.boolean().default(false), {
    description: `Search the web, through the server in ${option('searchUrl')}`,
  }),
  read: field(z.boolean().default(false), {
    description: `With ${option('web')}, read each result, and give its Markdown in place of the snippet`,
  }),
  maxTokens: field(z.int().min(1).default(2000), {
    description: `With ${option('read')}, cut a longer page to the sections that best match the query`,
  }),
  ...webSearchFields,
  ...folderFields,
  ...embeddingFields,
  ...cacheFields,
  ...anySiteFields,
});
const output = z.object({
  file: z.string(),
  url: z.string(),
  heading: z.string(),
  text: z.string(),
  score: z.number(),
  line: z.int(),
  library: z.string().optional(),
  version: z.string().optional(),
  isForVersion: z.boolean().optional(),
});

export type SearchInput = InputOf<typeof input>;
export type SearchResult = z.output<typeof output>;

export const operation = defineOperation({
  description: 'Find the best sections of a mirror, a skill, the shelf or the saved references',
  examples: [
    'search "how do I run raw SQL?" django/',
    'search os.path.join python/ --limit 1',
    'search "retry policy"',
    'search "optional fields" --library zod',
    'search --web "tide tables" --read --limit 3',
  ],
  input,
  output,
  load: () => import('./run.js'),
});
