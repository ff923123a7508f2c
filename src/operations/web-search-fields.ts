import * as z from 'zod';
import { field } from './fields.js';

export const webSearchFields = {
  searchUrl: field(z.string().min(1).optional(), {
    description: 'The SearXNG server that web searches ask',
    value: 'url',
    setting: true,
    needsTrust: ({ web, sources }) => web || /\b(search|web)\b/.test(`${sources}`),
    trusted: true,
  }),
};
