import type { Failure } from '../core/index.js';
import type { Outcome } from '../operations/index.js';
import type { Event, Fetched, Task } from './events.js';

/** How often a worker that has tasks says that it is alive. */
export const BEAT_MS = 200;

/** For a process that runs for days. */
export const HEAP_GROWTH_PERCENT = 50;

/** What a task may do only with the server's leave, since all tasks draw on it. */
export type Need = { kind: 'host'; host: string; gapMs: number } | { kind: 'model'; tokens: number };

/** To a worker: start this task or, without one, stop it. With `permit`, the answer to a need. */
export interface Order {
  id: number;
  task?: Task;
  permit?: { number: number; error?: Failure['error'] };
}

/** From a worker. An empty one is a sign of life. */
export interface Report {
  id?: number;
  event?: Event;
  /** Asks for a permit or, without `need`, returns it, with the host's pause or the tokens that were used. */
  permit?: { number: number; need?: Need; amount?: number };
  outcome?: Outcome;
  error?: Failure['error'];
  /** The task has met a large page, and another process must go on with it. */
  fetched?: Fetched[];
}
