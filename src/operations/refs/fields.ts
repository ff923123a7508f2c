import * as z from 'zod';
import { cacheFields } from '../cache-fields.js';
import { field, grouped, type ValuesOf } from '../fields.js';

/** `read` uses them only to save, and `search` only without a folder. */
const IN_PROJECT = {
  isProjectPath: true,
  needsTrust: ({ save, dir }: Record<string, unknown>) => save ?? dir === undefined,
};

/** Where references are kept. */
export const folderFields = grouped('References', {
  refsDir: field(z.string().min(1).optional(), {
    description: 'The folder of saved references (default: refs in SITESIFT_HOME)',
    value: 'dir',
    setting: true,
    trusted: true,
    ...IN_PROJECT,
  }),
  docsDir: field(z.string().min(1).default('docs/references'), {
    description: "The project's folder of promoted references",
    value: 'dir',
    setting: true,
    trusted: true,
    ...IN_PROJECT,
  }),
});

/** What `read` takes to save pages as references. */
export const saveFields = grouped('References', {
  save: field(z.boolean().default(false), {
    description: 'Keep each page as a reference, and print its path',
    trusted: true,
  }),
  note: field(z.string().optional(), { description: 'Why the page was saved', value: 'text', trusted: true }),
  refresh: cacheFields.refresh,
  ...folderFields,
});

export const referenceSchema = z.object({
  id: z.string(),
  path: z.string(),
  title: z.string(),
  url: z.string(),
  requested: z.string().optional(),
  date: z.string(),
  note: z.string().optional(),
  promoted: z.boolean(),
});

export type FolderInput = ValuesOf<typeof folderFields>;
