export type { Job, JobRequest, Recorder, RunJob } from './job.js';
export { JobQueue } from './queue.js';
