import * as z from 'zod';
import { cacheFields } from '../cache-fields.js';
import { paceFields, UNTRUSTED_LIMIT } from '../crawl-fields.js';
import { fetchFields } from '../fetch-fields.js';
import { field } from '../fields.js';
import { defineOperation, type InputOf } from '../operation.js';
import { folderFields, referenceSchema, saveFields } from './fields.js';

const listInput = z.object({
  json: field(z.boolean().default(false), { description: 'Write one JSON object a line' }),
  ...folderFields,
});
const oneInput = z.object({
  id: field(z.string().min(1), { description: "A reference's id or URL", positional: true }),
  ...listInput.shape,
});
const severalInput = z.object({
  ids: field(z.array(z.string().min(1)), { description: "References' ids or URLs", positional: true, value: 'id' }),
  ...listInput.shape,
});
const fetchInput = z.object({
  ...oneInput.shape,
  note: saveFields.note,
  limit: field(z.int().min(1).optional(), { description: 'Most pages to save', onServer: UNTRUSTED_LIMIT }),
  concurrency: paceFields.concurrency,
  delay: paceFields.delay,
  ignoreRobots: paceFields.ignoreRobots,
  ...cacheFields,
  ...fetchFields,
});

export type ListInput = InputOf<typeof listInput>;
export type OneInput = InputOf<typeof oneInput>;
export type SeveralInput = InputOf<typeof severalInput>;
export type FetchLinksInput = InputOf<typeof fetchInput>;

const code = () => import('./run.js');

export const operations = {
  list: defineOperation({
    description: 'List the pages that `sitesift read --save` has kept',
    examples: ['refs list', 'refs list --json'],
    input: listInput,
    output: referenceSchema,
    load: async () => ({ run: (await code()).list }),
  }),
  show: defineOperation({
    description: 'Print a saved reference',
    examples: ['refs show quickstart'],
    input: oneInput,
    output: referenceSchema.extend({ markdown: z.string() }),
    load: async () => ({ run: (await code()).show }),
  }),
  links: defineOperation({
    description: 'List the pages that a saved reference links to',
    examples: ['refs links quickstart'],
    input: oneInput,
    output: z.object({ url: z.string(), text: z.string(), id: z.string().optional() }),
    load: async () => ({ run: (await code()).links }),
  }),
  fetchLinks: defineOperation({
    description: 'Save the pages that a saved reference links to',
    examples: ['refs fetch-links quickstart --limit 20'],
    input: fetchInput,
    output: referenceSchema,
    load: () => import('./fetch-links.js'),
  }),
  promote: defineOperation({
    description: "Move saved references to the project's docs folder",
    examples: ['refs promote quickstart', 'refs promote quickstart --docs-dir docs/vendor'],
    input: severalInput,
    output: referenceSchema,
    load: async () => ({ run: (await code()).promote }),
  }),
  delete: defineOperation({
    description: 'Delete saved references',
    examples: ['refs delete quickstart'],
    input: severalInput,
    output: referenceSchema,
    load: async () => ({ run: (await code()).remove }),
  }),
};
