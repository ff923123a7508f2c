import * as z from 'zod';
import type { Change } from '../../diff/index.js';
import { encodingField } from '../fetch-fields.js';
import { field } from '../fields.js';
import { defineOperation, type InputOf } from '../operation.js';

const MAX_BYTES = 256 * 1024 * 1024;

/** A program may give the records themselves. */
const records = z.custom<readonly unknown[]>(Array.isArray);

const input = z.object({
  old: field(z.string(), { description: 'The earlier output', positional: true, trusted: true, also: records }),
  new: field(z.string(), {
    description: 'The later output, or - for standard input',
    positional: true,
    trusted: true,
    also: records,
  }),
  keys: field(z.array(z.string().min(1)).optional(), {
    description: 'Match records by this field, not by a guess; repeatable',
    flag: 'key',
    value: 'field',
  }),
  output: field(z.string().min(1).optional(), {
    description: 'Write to a file, in the format of its extension',
    short: 'o',
    value: 'file',
    trusted: true,
  }),
  json: field(z.boolean().default(false), { description: 'Write one JSON change a line' }),
  encoding: encodingField,
  maxBytes: field(z.int().min(1).default(MAX_BYTES), { description: 'Largest file to read', trusted: true }),
});

export type DiffInput = InputOf<typeof input>;

const output: z.ZodType<Change> = z.object({
  change: z.enum(['added', 'removed', 'opened', 'closed', 'changed']),
  key: z.string(),
  record: z.record(z.string(), z.json()),
  fields: z.array(z.object({ field: z.string(), old: z.json(), new: z.json() })),
});

export const operation = defineOperation({
  description: 'Show what changed between two outputs of map, extract or places',
  examples: [
    'diff may.txt june.txt',
    'diff old.json new.json --key sku',
    'diff stores-may.csv stores-june.csv -o changes.xlsx',
  ],
  input,
  output,
  load: () => import('./run.js'),
});
