import * as z from 'zod';
import {
  anySiteFields,
  cacheFields,
  embeddingFields,
  field,
  modelFields,
  paceFields,
  type ValuesOf,
  webSearchFields,
} from '../operations/index.js';

const { allowPrivate: _allowPrivate, ...fetching } = anySiteFields;

/** What whoever starts a server chooses for all of its callers. */
export const operatorFields = {
  // No setting, so that what was meant for the command line never opens a server.
  allowPrivate: field(z.boolean().default(false), {
    description: 'Let callers reach private addresses, local files and git repositories',
  }),
  allow: field(z.array(z.string().min(1)).default([]), {
    description: 'Let callers set an option that is yours alone, such as proxy or session; repeatable',
    value: 'option',
  }),
  workdir: field(z.string().min(1).optional(), {
    description: 'The working folder, outside which callers write nothing',
    value: 'dir',
  }),
  maxPages: field(z.int().min(1).default(10_000), { description: 'Most pages that one call may ask for' }),
  ...fetching,
  concurrency: paceFields.concurrency,
  delay: paceFields.delay,
  cacheSize: cacheFields.cacheSize,
  ...modelFields,
  modelBudget: field(z.int().min(0).optional(), {
    description: "Most tokens that callers may spend of the model's key in a day; 0 forbids its use",
    group: 'Model',
    value: 'tokens',
    setting: true,
    trusted: true,
  }),
  ...embeddingFields,
  ...webSearchFields,
};

export type OperatorInput = ValuesOf<typeof operatorFields>;
