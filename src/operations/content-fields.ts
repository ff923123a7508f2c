import * as z from 'zod';
import type { SiteReader } from '../read/index.js';
import { field, grouped } from './fields.js';

const toSelector = (selectors: string[]): string => selectors.join(', ');

/** The input that says which part of a page to keep. */
export const contentFields = grouped('Content', {
  select: field(z.array(z.string().min(1)).optional(), {
    description: 'Keep only what a CSS selector matches; repeatable',
    value: 'css',
    convert: toSelector,
  }),
  remove: field(z.array(z.string().min(1)).optional(), {
    description: 'Leave out what a CSS selector matches; repeatable',
    value: 'css',
    convert: toSelector,
  }),
  full: field(z.boolean().default(false), { description: 'Keep the whole page, not only its main content' }),
  keep: field(z.enum(['less', 'normal', 'more']).optional(), {
    description: 'Keep only what is surely content, or doubtful blocks too',
    setting: true,
  }),
  images: field(z.boolean().default(true), { description: 'Leave images out', setting: true }),
  links: field(z.boolean().default(true), { description: 'Keep only the text of links', setting: true }),
  metaTags: field(z.boolean().default(false), { description: "Add the page's meta tags, as written, to its metadata" }),
  forms: field(z.array(z.enum(['text', 'html', 'raw'])).optional(), {
    description: 'Forms to add to each Document beside its Markdown',
    flagless: true,
    standsFor: 'formats',
  }),
});

/** The input that chooses the readers of threads, videos and the like. */
export const siteReaderFields = grouped('Content', {
  siteReaders: field(z.boolean().default(true), {
    description: 'Read threads, videos and the like as ordinary pages',
    setting: true,
  }),
  readers: field(z.array(z.string().min(1)).optional(), {
    description: 'A JavaScript module that exports a site reader; repeatable',
    flag: 'reader',
    value: 'file',
    setting: true,
    trusted: true,
    runsCode: true,
    also: z.union([z.literal(false), z.array(z.custom<SiteReader | string>())]),
    convert: async (given) => (await import('../read/index.js')).loadReaders(given || []),
  }),
});
