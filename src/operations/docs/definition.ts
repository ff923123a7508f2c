import * as z from 'zod';
import { paceFields } from '../crawl-fields.js';
import { embeddingFields } from '../embedding-fields.js';
import { fetchFields } from '../fetch-fields.js';
import { field } from '../fields.js';
import { defineOperation, type InputOf } from '../operation.js';

export const projectField = field(z.string().min(1).optional(), {
  description: "The project's folder (default: the one that you are in)",
  value: 'dir',
  trusted: true,
});

const listInput = z.object({
  json: field(z.boolean().default(false), { description: 'Write one JSON object a line' }),
  project: projectField,
});
const syncInput = z.object({
  offline: field(z.boolean().default(false), { description: 'Use only what is installed', setting: true }),
  docsFrom: field(z.array(z.enum(['package', 'repository', 'site'])).optional(), {
    description: 'Look only in these places, beside the package itself; repeatable',
    flag: 'from',
    setting: true,
  }),
  ...listInput.shape,
  concurrency: paceFields.concurrency,
  delay: paceFields.delay,
  ignoreRobots: paceFields.ignoreRobots,
  ...embeddingFields,
  ...fetchFields,
});
const addInput = z.object({
  libraries: field(z.array(z.string().min(1)).optional(), {
    description: "Packages, such as zod@3.23.8 or pypi:requests, URLs or folders (default: the project's dependencies)",
    positional: true,
    value: 'library',
  }),
  name: field(z.string().min(1).optional(), { description: 'What to call the docs of a URL or a folder' }),
  refresh: field(z.boolean().default(false), { description: 'Read a package again although it is on the shelf' }),
  ...syncInput.shape,
});
const removeInput = z.object({
  libraries: field(z.array(z.string().min(1)), {
    description: 'Libraries on the shelf; without a version, every version',
    positional: true,
    value: 'library',
  }),
  ...listInput.shape,
});
const askInput = z.object({
  library: field(z.string().min(1), {
    description: "A package's name, such as zod, zod@3.23.8 or pypi:requests, or the URL of its docs",
    positional: true,
  }),
  question: field(z.string().min(1), { description: 'A question, some words or an identifier', positional: true }),
  maxTokens: field(z.int().min(200).default(1500), { description: 'Most tokens of passages to show' }),
  ...syncInput.shape,
});

const librarySchema = z.object({
  name: z.string(),
  version: z.string(),
  source: z.string(),
  pages: z.int(),
  ecosystem: z.string(),
  dir: z.string(),
  sources: z.array(
    z.object({
      ...{ kind: z.string(), location: z.string(), pages: z.int(), isForVersion: z.boolean() },
      ...{ note: z.string().optional(), failed: z.boolean().optional() },
    }),
  ),
  change: z.enum(['added', 'changed', 'unchanged', 'removed']).optional(),
});
const answerSchema = z.object({
  ...{ library: z.string(), version: z.string(), isForVersion: z.boolean() },
  ...{ file: z.string(), line: z.int(), url: z.string(), heading: z.string(), text: z.string(), score: z.number() },
});

export type ListInput = InputOf<typeof listInput>;
export type SyncInput = InputOf<typeof syncInput>;
export type AddInput = InputOf<typeof addInput>;
export type RemoveInput = InputOf<typeof removeInput>;
export type AskInput = InputOf<typeof askInput>;
export type LibraryResult = z.output<typeof librarySchema>;
export type AnswerResult = z.output<typeof answerSchema>;

export const operations = {
  add: defineOperation({
    description: "Put the docs of a project's dependencies, or of one library, on the shelf",
    examples: ['docs add', 'docs add --offline', 'docs add zod@3.23.8 pypi:requests https://docs.example.com'],
    input: addInput,
    output: librarySchema,
    load: async () => ({ run: (await import('./add.js')).add }),
  }),
  ask: defineOperation({
    description: "Answer a question from a library's docs, at the project's version",
    examples: ['docs ask zod "make a field optional"', 'docs ask pypi:requests@2.31.0 Session.mount'],
    input: askInput,
    output: answerSchema,
    load: () => import('./ask.js'),
  }),
  list: defineOperation({
    description: 'List the libraries on the shelf, with their sources',
    examples: ['docs list', 'docs list --json'],
    input: listInput,
    output: librarySchema,
    load: async () => ({ run: (await import('./list.js')).list }),
  }),
  sync: defineOperation({
    description: "Bring the shelf in step with the project's upgrades",
    examples: ['docs sync'],
    input: syncInput,
    output: librarySchema,
    load: async () => ({ run: (await import('./add.js')).sync }),
  }),
  remove: defineOperation({
    description: 'Take libraries off the shelf',
    examples: ['docs remove zod@3.23.8'],
    input: removeInput,
    output: librarySchema,
    load: async () => ({ run: (await import('./list.js')).remove }),
  }),
};
