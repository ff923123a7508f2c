// The options that only the library has, because they are code, or because release 0.1.0 knew them by these names.
import * as z from 'zod';
import type { Failure, Progress } from '../core/index.js';
import {
  adaptiveField,
  browserFields,
  captureFields,
  contentFields,
  crawlFields,
  fetchFields,
  field,
  orderField,
  toDelayRange,
} from '../operations/index.js';

const callback = <Code>(description: string) =>
  field(z.custom<Code>((value) => typeof value === 'function', 'must be a function').optional(), { description });
const flag = (description: string) => field(z.boolean().optional(), { description });
const milliseconds = (standsFor: string, least: number) =>
  field(z.number().min(least).optional(), {
    description: `\`${standsFor}\` in milliseconds`,
    standsFor,
    convert: (ms) => ms / 1000,
  });

export const callFields = {
  signal: field(z.custom<AbortSignal>((value) => 'aborted' in Object(value), 'must be an AbortSignal').optional(), {
    description: 'Stops the work, which then throws ABORTED',
  }),
  onWarning: callback<(message: string) => void>('Told what was missed or left out'),
  onFailure: callback<(failure: Failure) => unknown>('Told of each page that failed while the rest went on'),
  onProgress: callback<(progress: Progress) => void>('Told how much is done'),
  publicOnly: flag('Refuse private addresses and local files even when they are named, for URLs from strangers'),
};

export const requestFields = {
  timeoutMs: milliseconds('timeout', 1),
  maxRetryAfterMs: milliseconds('maxRetryAfter', 0),
  cookie: field(z.string().optional(), { description: '`cookies` as one text', standsFor: 'cookies', secret: true }),
  requestsPerHost: field(z.number().min(1).optional(), { description: 'Requests to one host at once' }),
};

/** Release 0.1.0 took all of these wherever it fetched. */
export const accessFields = {
  ...requestFields,
  ...browserFields,
  screenshot: captureFields.screenshot,
  viewport: captureFields.viewport,
  pdf: captureFields.pdf,
  snapshot: captureFields.snapshot,
  captureJson: flag('If the page is rendered, keep the JSON that its scripts fetch'),
  onWait: callback<() => Promise<void>>('Called when `wait` has opened its window; resolve it when the person is done'),
  cache: field(z.enum(['use', 'refresh', 'offline', 'off']).optional(), { description: 'What to do with the cache' }),
  maxCacheBytes: field(z.number().min(0).optional(), { description: 'Largest size of the cache' }),
};

export const readFields = {
  ...accessFields,
  formats: field(contentFields.forms, { description: 'Forms to add beside the Markdown', standsFor: 'forms' }),
  preferMarkdown: field(z.boolean().default(false), {
    description: "Take the site's own Markdown when it offers any, which comes with little metadata",
  }),
};

export const resumeFields = {
  resumes: flag('Go on where the same call was killed or aborted, as the command does; `crawl` needs `redis` for that'),
};

export const siteFields = {
  ...accessFields,
  delayMs: field(z.number().optional(), {
    description: '`delay` in milliseconds',
    standsFor: 'delay',
    also: z.tuple([z.number(), z.number()]),
    convert: (ms) => toDelayRange(Array.isArray(ms) ? [ms[0] / 1000, ms[1] / 1000] : [ms / 1000, ms / 1000]),
  }),
};

const stateFile = field(z.string().optional(), {
  description: 'A file to keep progress in; a crawl that is given the same one goes on where this one stopped',
});

export const crawlingFields = {
  ...siteFields,
  formats: field(contentFields.forms, { description: 'Forms to add beside the Markdown' }),
  stateFile,
  ...resumeFields,
};

export const fetchPageFields = {
  ...fetchFields,
  ...accessFields,
  adaptive: adaptiveField,
  method: field(z.string().optional(), { description: 'The HTTP method; POST when there is a body' }),
  body: field(z.string().optional(), {
    description: 'What to send',
    secret: true,
    also: z.custom<Uint8Array>(ArrayBuffer.isView),
  }),
};

export const spiderFields = {
  ...crawlFields,
  ...fetchFields,
  ...siteFields,
  order: orderField,
  query: field(z.string().optional(), { description: 'Follow first the links that best match this' }),
  adaptive: adaptiveField,
  stateFile,
  output: field(z.string().min(1).optional(), {
    description: 'Write the items to a .csv, .tsv, .xlsx, .ndjson or .json file',
  }),
  log: field(z.boolean().optional(), {
    description: 'Write progress, failures and a summary to standard error, or hand each line to this function',
    also: z.custom<(line: string) => void>((value) => typeof value === 'function'),
  }),
  replay: field(z.string().min(1).optional(), {
    description: 'A folder that keeps every answer, so that the next run asks for none again',
  }),
};
