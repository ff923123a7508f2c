import * as z from 'zod';
import type { Arguments } from '../../service/index.js';
import { actionSchema, toSteps } from './actions.js';
import { listOf, unsupported } from './options.js';

const formatSchema = z.preprocess(
  (format) => (typeof format === 'string' ? { type: format } : format),
  z.looseObject({
    type: z.string(),
    fullPage: z.boolean().optional(),
    prompt: z.string().optional(),
    schema: z.record(z.string(), z.unknown()).optional(),
    modes: z.array(z.enum(['git-diff', 'json'])).nullish(),
    tag: z.string().nullish(),
  }),
);
const flag = z.boolean().optional();
const milliseconds = z.number().min(0).optional();

export const scrapeSchema = z.object({
  formats: listOf(formatSchema),
  onlyMainContent: flag,
  includeTags: listOf(z.string()),
  excludeTags: listOf(z.string()),
  headers: z.record(z.string(), z.string()).optional(),
  timeout: z.number().positive().optional(),
  waitFor: milliseconds,
  actions: listOf(actionSchema),
  maxAge: milliseconds,
  storeInCache: flag,
  lockdown: flag,
  fastMode: flag,
  proxy: z.string().optional(),
  removeBase64Images: flag,
  parsers: listOf(z.unknown()),
  location: z.object({ country: z.string().optional(), languages: z.array(z.string()).optional() }).optional(),
});

type ScrapeOptions = z.output<typeof scrapeSchema>;
export type Format = z.output<typeof formatSchema>;

/** How to get each page of a request, and what to make of it. */
export interface Scraping {
  /** For any operation that fetches. */
  fetching: Arguments;
  /** For those that convert. */
  converting: Arguments;
  fixed: Arguments;
  formats: Map<string, Format>;
  /** Whether the actions end in a screenshot. */
  endsInPicture: boolean;
  /** Whether a crawl takes the PDFs that pages link to. */
  readsPdfs: boolean;
  timeoutMs: number;
  warnings: string[];
}

const FORMATS = ['markdown', 'html', 'rawHtml', 'links', 'images', 'screenshot', 'json', 'changeTracking'];
const FORMS: Record<string, string> = { html: 'html', rawHtml: 'raw' };
const TIMEOUT_MS = 60_000;

function formatsOf(given: Format[], warnings: string[]): Map<string, Format> {
  for (const { type, quality, viewport } of given) {
    if (!FORMATS.includes(type)) warnings.push(unsupported(`The format "${type}"`));
    else if (quality || viewport) warnings.push(unsupported("A screenshot's `quality` or `viewport`"));
  }
  const known = given.filter(({ type }) => FORMATS.includes(type));
  return new Map((known.length > 0 ? known : [{ type: 'markdown' }]).map((format) => [format.type, format]));
}

/** Firecrawl's kinds of proxy say how hard to try. Anything else is taken for a proxy's URL. */
function routeOf({ proxy = 'auto', fastMode }: ScrapeOptions): Arguments {
  if (/^(stealth|enhanced)$/.test(proxy)) return { tier: 'stealth' };
  return { tier: fastMode ? 'http' : undefined, proxy: /^(auto|basic)$/.test(proxy) ? undefined : proxy };
}

export function toScraping(options: ScrapeOptions, warnings: string[]): Scraping {
  const { includeTags, excludeTags, timeout, waitFor = 0, location, parsers } = options;
  const formats = formatsOf(options.formats ?? [], warnings);
  const { steps, screenshot } = toSteps(options.actions ?? []);
  if (waitFor > 0) steps.unshift({ wait: waitFor });
  if (location?.country) warnings.push(unsupported('`location.country`'));
  if (options.removeBase64Images === false) warnings.push(unsupported('`removeBase64Images: false`'));
  if (parsers && !/^\[("pdf"|\{"type":"pdf"\})\]$/.test(JSON.stringify(parsers)))
    warnings.push(unsupported('`parsers`'));
  const languages = location?.languages?.join(', ');
  const headers = { ...(languages && { 'accept-language': languages }), ...options.headers };
  return {
    fetching: {
      ...routeOf(options),
      headers,
      timeout: timeout && timeout / 1000,
      steps: steps.length > 0 ? steps : undefined,
      offline: options.lockdown || undefined,
    },
    converting: {
      full: options.onlyMainContent === false,
      select: includeTags?.length ? includeTags : undefined,
      remove: excludeTags?.length ? excludeTags : undefined,
      forms: [...formats.keys()].flatMap((type) => FORMS[type] ?? []),
    },
    fixed: {
      // Our cache goes by what the site calls fresh, so only a new fetch is sure to be young enough.
      refresh: (options.maxAge !== undefined || formats.has('changeTracking')) && !options.lockdown,
      cacheSize: options.storeInCache === false ? 0 : undefined,
      viewport: !(formats.get('screenshot') ?? screenshot)?.fullPage,
    },
    formats,
    endsInPicture: screenshot !== undefined,
    readsPdfs: parsers?.length !== 0,
    timeoutMs: timeout ?? TIMEOUT_MS + waitFor,
    warnings,
  };
}

/** The change tracking that compares what a model takes from the page, if that was asked for. */
export const trackedData = ({ formats }: Scraping): Format | undefined =>
  formats.get('changeTracking')?.modes?.includes('json') ? formats.get('changeTracking') : undefined;

/** Whether each page takes a call of its own, which a crawl's pages do not get. */
export const needsOwnCall = (scraping: Scraping): boolean =>
  scraping.endsInPicture ||
  ['screenshot', 'json'].some((type) => scraping.formats.has(type)) ||
  Boolean(trackedData(scraping));
