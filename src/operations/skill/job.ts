import { tellEvent } from '../../crawl/index.js';
import type { Job, Update } from '../../skill/index.js';
import type { Context } from '../operation.js';

/** A job, with what it has noted and how many pages have failed so far. */
export function startJob(options: Job['options'], context: Context<never>): Job & { notes: string[]; failed: number } {
  const job: ReturnType<typeof startJob> = {
    options,
    notes: [],
    failed: 0,
    warn: context.warn,
    fromShelf: async (library) => (await import('../docs/as-skill.js')).docsOf(library, context),
    note: (message) => job.notes.push(message),
    fail(failure) {
      job.failed++;
      context.fail(failure);
    },
    onEvent(event, progress) {
      if (event.kind === 'failed') job.failed++;
      tellEvent(event, progress, context);
    },
  };
  return job;
}

export function warnOfKept({ folder, kept }: Update, context: Context<never>): void {
  for (const file of kept)
    context.warn(`${file} in ${folder} was edited, so it was left as it is. Delete it to get the new one.`);
}
