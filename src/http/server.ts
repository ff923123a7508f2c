import type { JobQueue } from '../jobs/index.js';
import type { Service } from '../service/index.js';
import type { ServeInput } from './definition.js';

/** What the routes work with. */
export interface Server {
  service: Service;
  jobs: JobQueue;
  input: ServeInput;
  log(message: string): void;
}
