import * as z from 'zod';
import { LIMITS } from '../core/index.js';
import { field, grouped } from './fields.js';

const MEBIBYTE = 1024 * 1024;

/** The input of an operation whose pages go through the HTTP cache. */
export const cacheFields = grouped('Cache', {
  refresh: field(z.boolean().default(false), { description: 'Fetch anew, whatever the cache holds' }),
  offline: field(z.boolean().default(false), { description: 'Use only the cache, however old', setting: true }),
  cacheSize: field(
    z
      .number()
      .min(0)
      .default(LIMITS.cacheBytes / MEBIBYTE),
    {
      description: 'Largest size of the cache; 0 turns it off',
      value: 'MiB',
      setting: true,
      trusted: true,
    },
  ),
});
