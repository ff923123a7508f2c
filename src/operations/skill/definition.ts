import * as z from 'zod';
import { acceptField, crawlFields } from '../crawl-fields.js';
import { fetchFields } from '../fetch-fields.js';
import { field } from '../fields.js';
import { modelFields } from '../model-fields.js';
import { defineOperation, type InputOf } from '../operation.js';

const flag = (description: string, fallback = false) => field(z.boolean().default(fallback), { description });
const localFlag = (description: string) => field(z.boolean().default(false), { description, trusted: true });

const input = z.object({
  source: field(z.string().min(1), {
    description: 'A documentation site, a git repository, a folder, a file, or docs:NAME for a library on the shelf',
    positional: true,
    value: 'source',
  }),
  also: field(z.array(z.string().min(1)).optional(), {
    description: 'Further sources for the same skill',
    positional: true,
  }),
  output: field(z.string().min(1).optional(), {
    description: "The skill's folder, whose name it takes (default: a new one named after its subject)",
    short: 'o',
    value: 'dir',
    trusted: true,
  }),
  name: field(z.string().min(1).optional(), { description: "The skill's name, or which of those a site publishes" }),
  path: field(z.string().min(1).optional(), {
    description: 'The folder of the docs in a git repository',
    value: 'dir',
  }),
  ref: field(z.string().min(1).optional(), { description: 'The tag or branch of a git repository', value: 'tag' }),
  page: flag('Take only this page'),
  all: flag('Also take the blog, legal pages, and other versions and languages'),
  published: flag('Make a skill from the pages even if the site publishes one', true),
  install: localFlag('Put the skill where agents look for it'),
  agent: field(z.array(z.string().min(1)).optional(), {
    description: 'Install for: shared, claude, codex, copilot, cursor, gemini, opencode, pi, windsurf',
    variadic: true,
    trusted: true,
  }),
  global: localFlag('Install for the user, not for the project'),
  force: localFlag('Replace another skill, and edits to this one'),
  accept: acceptField,
  zip: flag('Also pack the skill for upload'),
  polish: flag('Have a language model rewrite the description and add key points'),
  json: flag('Write one JSON object for each folder'),
  ...crawlFields,
  // A part of the docs makes a skill that misleads.
  limit: field(z.int().min(1).optional(), {
    description: 'Stop after this many pages',
    group: 'Which pages',
    onServer: Infinity,
  }),
  ...modelFields,
  ...fetchFields,
});
const output = z.object({
  name: z.string(),
  path: z.string(),
  kind: z.string(),
  files: z.int(),
  zip: z.string().optional(),
});

export type SkillInput = InputOf<typeof input>;
export type SkillResult = z.output<typeof output>;

export const operation = defineOperation({
  description: 'Turn documentation into an agent skill',
  examples: [
    'skill https://docs.example.com -o example',
    'skill https://docs.example.com --install --agent claude codex',
    'skill https://github.com/owner/project --path docs --zip',
    'skill https://example.com/tool --page',
    'skill docs:zod --install',
    'skill https://docs.example.com openapi.yaml -o example',
  ],
  input,
  output,
  load: () => import('./run.js'),
});
