import type { Context } from 'hono';
import { SitesiftError, usageError } from '../core/index.js';
import type { Job, JobQueue } from '../jobs/index.js';
import { ownUrl } from './request.js';

const PAGE = { count: 1000, bytes: 10 * 1024 * 1024 };

/** The job that the path names, which must be of a kind that starts so. */
export function findJob(c: Context, jobs: JobQueue, kind: string): Job {
  const job = jobs.store.get(c.req.param('id') ?? '');
  if (!job?.kind.startsWith(kind)) throw new SitesiftError('NOT_FOUND', 'There is no such job. It may have expired.');
  return job;
}

export function cancelJob(jobs: JobQueue, { id }: Job): void {
  if (!jobs.cancel(id)) throw new SitesiftError('ENDED', 'The job has ended already.');
}

function countIn(c: Context, name: string, least: number): number | undefined {
  const text = c.req.query(name);
  if (text === undefined) return undefined;
  if (!/^\d{1,9}$/.test(text) || Number(text) < least)
    throw usageError(`\`${name}\` must be a whole number from ${least}.`);
  return Number(text);
}

/** Answers with `fields`, a page of the job's results under `name`, and `next` if more are there. */
export function answerWithResults(c: Context, jobs: JobQueue, job: Job, fields: object, name: string): Response {
  const [skip = 0, limit] = [countIn(c, 'skip', 0), countIn(c, 'limit', 1)];
  const page = jobs.store.results(job.id, skip, { ...PAGE, count: Math.min(limit ?? Infinity, PAGE.count) });
  const end = skip + page.length;
  const next =
    end < job.completed ? ownUrl(c, `${c.req.path}?skip=${end}${limit ? `&limit=${limit}` : ''}`) : undefined;
  // The results are JSON already, and parsing megabytes only to write them again would hold up other callers.
  const body = `${JSON.stringify({ ...fields, next }).slice(0, -1)},"${name}":[${page.join()}]}`;
  return c.body(body, 200, { 'content-type': 'application/json' });
}
