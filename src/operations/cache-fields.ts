import * as z from 'zod';
import { usageError } from '../core/index.js';
import { field, grouped } from './fields.js';

const MEBIBYTE = 1024 * 1024;

/** The input of an operation whose pages go through the HTTP cache. */
export const cacheFields = grouped('Cache', {
  refresh: field(z.boolean().default(false), { description: 'Fetch anew, whatever the cache holds' }),
  offline: field(z.boolean().default(false), { description: 'Use only the cache, however old', setting: true }),
  cacheSize: field(z.number().min(0).default(256), {
    description: 'Largest size of the cache; 0 turns it off',
    value: 'MiB',
    setting: true,
    trusted: true,
  }),
});

export function toCacheOptions({ refresh, offline, cacheSize }: z.output<z.ZodObject<typeof cacheFields>>) {
  if (refresh && offline) throw usageError('--refresh fetches and --offline does not. Give one of them.');
  const cache = offline ? 'offline' : cacheSize === 0 ? 'off' : refresh ? 'refresh' : 'use';
  return { cache, maxCacheBytes: cacheSize * MEBIBYTE } as const;
}
