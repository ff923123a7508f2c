import { plural } from '../../core/index.js';
import { work } from '../../crawl/index.js';
import { loadSpiders } from '../../spider/index.js';
import type { Run } from '../operation.js';
import type { WorkerInput } from './definition.js';

export const run: Run<WorkerInput, never> = async ({ spiders: files = [], lease, ...input }, context) => {
  const { spiders, close } = await loadSpiders(files, input.redis);
  try {
    const pages = await work({
      ...input,
      spiders,
      leaseMs: Math.round(lease * 1000),
      signal: context.signal,
      onNote: context.note,
      onWarning: context.warn,
      // A query may hold a key.
      onPage: (url, outcome) => context.detail(`${url.replace(/\?.*/s, '?…')}: ${outcome}`),
    });
    return { status: 'done', summary: `Stopped after ${plural(pages, 'page')}.` };
  } finally {
    await close();
  }
};
