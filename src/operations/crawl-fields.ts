import * as z from 'zod';
import { LIMITS } from '../core/index.js';
import type { CrawlRules } from '../crawl/index.js';
import { field, grouped } from './fields.js';
import type { Context } from './operation.js';

/** What a server's callers get unless they ask for more. */
const UNTRUSTED_LIMIT = 100;
const SECONDS = /^\s*(\d+\.?\d*|\.\d+)\s*(?:-\s*(\d+\.?\d*|\.\d+)\s*)?$/;

function isRegex(source: string): boolean {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}

const regexes = z.array(z.string().refine(isRegex, 'must hold valid regular expressions')).optional();

/** How fast, and how politely. */
export const paceFields = grouped('Pace', {
  concurrency: field(z.int().min(1).default(LIMITS.requestsPerHost), {
    description: 'Pages to read at once',
    setting: true,
    trusted: true,
  }),
  delay: field(z.coerce.string().regex(SECONDS, 'must be seconds, such as 2, or a range, such as 2-5').optional(), {
    description: 'Wait between requests to a host: 2, or 2-5 at random',
    value: 'seconds',
    setting: true,
  }),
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
  regexes: field(z.object({ include: regexes, exclude: regexes, onFullUrl: z.boolean().optional() }).optional(), {
    description: "Regular expressions that a URL's path must, or must not, match",
    flagless: true,
  }),
  ...paceFields,
});

export type PaceInput = z.output<z.ZodObject<typeof paceFields>>;
export type CrawlFieldsInput = z.output<z.ZodObject<typeof crawlFields>>;

export function toDelayMs(delay = ''): [least: number, most: number] {
  const [, least = '0', most = least] = SECONDS.exec(delay) ?? [];
  return [Number(least) * 1000, Number(most) * 1000];
}

export function toPaceRules({ concurrency, delay, ignoreRobots, redis }: PaceInput): CrawlRules {
  return { concurrency, ignoreRobots, redis, delayMs: toDelayMs(delay) };
}

function toLeaveOut({ include = [], exclude = [], onFullUrl }: NonNullable<CrawlFieldsInput['regexes']>) {
  const [wanted = [], unwanted = []] = [include, exclude].map((sources) => sources.map((one) => new RegExp(one)));
  return (url: string): string | undefined => {
    const matches = (regex: RegExp): boolean => regex.test(onFullUrl ? url : new URL(url).pathname);
    return unwanted.some(matches) || (wanted.length > 0 && !wanted.some(matches)) ? 'ruled out by a regex' : undefined;
  };
}

export function toCrawlRules(
  input: Omit<CrawlFieldsInput, 'pdfs'> & { pdfs?: boolean },
  { isTrusted }: Pick<Context, 'isTrusted'>,
): CrawlRules & { resumes?: boolean } {
  const { depth, include, exclude, scope, subdomains, limit = isTrusted ? undefined : UNTRUSTED_LIMIT } = input;
  return {
    limit,
    depth,
    include,
    exclude,
    scope,
    subdomains,
    pdfs: input.pdfs,
    ...toPaceRules(input),
    // One of a server's jobs must not go on where another, of the same input, was cut off.
    resumes: isTrusted && input.redis !== undefined,
    ...(input.regexes && { leaveOut: toLeaveOut(input.regexes) }),
  };
}
