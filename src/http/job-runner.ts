import type { RunJob } from '../jobs/index.js';
import type { Service } from '../service/index.js';
import { runBatch, runCrawl } from './firecrawl/jobs.js';
import { JobWork } from './job-work.js';
import { OPERATION_JOB } from './v1.js';

/** Runs a stored job by its kind. */
export const jobRunner =
  (service: Service, redis: string | undefined): RunJob =>
  ({ kind, body, isPublicOnly }, recorder, signal) => {
    const work = new JobWork(service, recorder, signal, { isJob: true, isPublicOnly, fixed: { redis } });
    if (!kind.startsWith(OPERATION_JOB)) return (kind === 'crawl' ? runCrawl : runBatch)(body, work);
    const call = { operation: kind.slice(OPERATION_JOB.length), args: body };
    return work.run(call, (item) => recorder.add(item));
  };
