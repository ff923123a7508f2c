import { type Failure, toFailure } from '../../core/index.js';
import { type Examined, examine, type Job } from './examine.js';

/** An error loses its class between threads, so it travels as data. */
export default (job: Job): Promise<Examined<unknown> | Failure> =>
  examine(job).catch((error) => toFailure(job.task.url, error));
