import { parentPort } from 'node:worker_threads';
import { toFailure } from '../../core/index.js';
import { examine, type Job } from './examine.js';

// One job at a time and in order, so that whoever sent them knows which one hung or crashed.
let line: Promise<unknown> = Promise.resolve();

parentPort?.on('message', (job: Job) => {
  line = line
    .then(() => examine(job))
    .then((examined) => parentPort?.postMessage(examined))
    // An error loses its class between threads, so it travels as data.
    .catch((error) => parentPort?.postMessage(toFailure(job.task.url, error)));
});
