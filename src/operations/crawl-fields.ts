import * as z from 'zod';
import { LIMITS, option, usageError } from '../core/index.js';
import { field, grouped } from './fields.js';

/** What a server's callers get unless they ask for more. */
export const UNTRUSTED_LIMIT = 100;
/** Longer than a timer can wait. */
const LONGEST_DELAY_SECONDS = 2 ** 31 / 1000;
const SECONDS = /^\s*(\d+\.?\d*|\.\d+)\s*(?:-\s*(\d+\.?\d*|\.\d+)\s*)?$/;

function isRegex(source: string): boolean {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}

const toRegex = (source: string): RegExp => new RegExp(source);

export function toDelayRange(delay: string | [number, number]): [least: number, most: number] {
  const [least = 0, most = least] = typeof delay === 'string' ? delay.split('-').map(Number) : delay;
  if (least >= 0 && most >= least && most < LONGEST_DELAY_SECONDS) return [least, most];
  throw usageError(`${option('delay')} must be zero or more, and a range must give its lower end first.`);
}

const regexes = z.array(z.string().refine(isRegex, 'must hold valid regular expressions')).optional();

/** How fast, and how politely. */
export const paceFields = grouped('Pace', {
  concurrency: field(z.int().min(1).default(LIMITS.requestsPerHost), {
    description: 'Pages to read at once',
    setting: true,
    trusted: true,
  }),
  delay: field(
    z.coerce.string<string | number>().regex(SECONDS, 'must be seconds, such as 2, or a range, such as 2-5').optional(),
    {
      description: 'Wait between requests to a host: 2, or 2-5 at random',
      value: 'seconds',
      also: z.tuple([z.number(), z.number()]),
      convert: toDelayRange,
      setting: true,
    },
  ),
  ignoreRobots: field(z.boolean().default(false), {
    description: 'Ignore robots.txt, for a site of your own',
    trusted: true,
  }),
  // No setting: a variable that is meant for a worker must not send every crawl on its machine to Redis.
  redis: field(z.string().min(1).optional(), {
    description: 'Have the `sitesift worker`s at this Redis fetch the pages',
    value: 'url',
    secret: true,
    trusted: true,
  }),
});

/** The input that every operation which crawls has in common. */
export const crawlFields = grouped('Which pages', {
  limit: field(z.int().min(1).optional(), {
    description: `Stop after this many pages; ${UNTRUSTED_LIMIT} by default on a server`,
    onServer: UNTRUSTED_LIMIT,
  }),
  depth: field(z.int().min(0).optional(), { description: 'Follow at most this many links from the start' }),
  include: field(z.array(z.string().min(1)).optional(), {
    description: 'Follow only URLs whose path holds this, where * is any text; repeatable',
    value: 'pattern',
  }),
  exclude: field(z.array(z.string().min(1)).optional(), {
    description: 'Skip URLs whose path holds this, where * is any text; repeatable',
    value: 'pattern',
  }),
  scope: field(z.array(z.string().min(1)).optional(), {
    description: "Stay in this folder, not the start URL's; repeatable",
    value: 'url',
  }),
  subdomains: field(z.boolean().default(false), { description: 'Also follow links to subdomains' }),
  pdfs: field(z.boolean().default(false), { description: 'Also read the PDFs that pages link to' }),
  documents: field(z.boolean().default(false), {
    description: 'Also read the PDFs, Office files, EPUBs and CSV files that pages link to',
  }),
  regexes: field(z.object({ include: regexes, exclude: regexes, onFullUrl: z.boolean().optional() }).optional(), {
    description: "Regular expressions that a URL's path must, or must not, match",
    flagless: true,
    convert: ({ include, exclude, onFullUrl }) => ({
      include: include?.map(toRegex),
      exclude: exclude?.map(toRegex),
      onFullUrl,
    }),
  }),
  ...paceFields,
});

export const acceptField = field(z.boolean().default(false), {
  description: 'Take changes that look like an outage: pages that turn empty, thin or alike, or many that are gone',
});

export const orderField = field(z.enum(['breadth', 'depth', 'best']).optional(), {
  description: `Which links go first; best with ${option('query')}, else breadth`,
});
