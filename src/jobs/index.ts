export type { Notice, Notify } from './hooks.js';
export type { Job, Recorder, RunJob } from './job.js';
export { JobQueue } from './queue.js';
