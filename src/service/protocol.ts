import type { Failure } from '../core/index.js';
import type { Outcome } from '../operations/index.js';
import type { Event, Task } from './events.js';

/** How often a worker that has tasks says that it is alive. */
export const BEAT_MS = 200;

/** For a process that runs for days. */
export const HEAP_GROWTH_PERCENT = 50;

/** To a worker: start this task or, without one, stop it. */
export interface Order {
  id: number;
  task?: Task;
}

/** From a worker. An empty one is a sign of life. */
export interface Report {
  id?: number;
  event?: Event;
  outcome?: Outcome;
  error?: Failure['error'];
}
