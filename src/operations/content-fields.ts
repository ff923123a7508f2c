import * as z from 'zod';
import type { ConvertOptions } from '../content/index.js';
import { field, grouped } from './fields.js';

/** The input that says which part of a page to keep. */
export const contentFields = grouped('Content', {
  select: field(z.array(z.string().min(1)).optional(), {
    description: 'Keep only what a CSS selector matches; repeatable',
    value: 'css',
  }),
  remove: field(z.array(z.string().min(1)).optional(), {
    description: 'Leave out what a CSS selector matches; repeatable',
    value: 'css',
  }),
  full: field(z.boolean().default(false), { description: 'Keep the whole page, not only its main content' }),
  keep: field(z.enum(['less', 'normal', 'more']).optional(), {
    description: 'Keep only what is surely content, or doubtful blocks too',
    setting: true,
  }),
  images: field(z.boolean().default(true), { description: 'Leave images out', setting: true }),
  links: field(z.boolean().default(true), { description: 'Keep only the text of links', setting: true }),
  forms: field(z.array(z.enum(['text', 'html', 'raw'])).optional(), {
    description: 'Forms to add to each Document beside its Markdown',
    flagless: true,
  }),
});

export type ContentInput = z.output<z.ZodObject<typeof contentFields>>;

export function toConvertOptions({ select, remove, full, keep, images, links, forms }: ContentInput): ConvertOptions {
  return { select: select?.join(', '), remove: remove?.join(', '), full, keep, images, links, formats: forms };
}
