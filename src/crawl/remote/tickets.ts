import type { Queue } from 'bullmq';
import type { Load } from '../loader.js';
import { type Order, type Outcome, unpack } from './protocol.js';

/** A ticket is looked up once it has been out for this many beats, in case its job or its notice was lost. */
const OVERDUE_BEATS = 2;

type Sent = Load & Pick<Order, 'picksTier'>;

/** The page was taken back, since its host may not be asked yet. */
interface Recall {
  kind: 'recalled';
  waitMs: number;
}

interface Ticket {
  load: Sent;
  /** Undefined until Redis has the job. */
  beats?: number;
  resolve(outcome: Outcome | Recall): void;
  reject(error: unknown): void;
}

/** The pages that are with the workers, each as a BullMQ job. Each gives one outcome, however often its job is run. */
export class Tickets {
  readonly #out = new Map<string, Ticket>();
  #issued = 0;
  #fault?: Error;

  constructor(
    private readonly queue: Queue,
    private readonly onError: (error: unknown) => void,
  ) {}

  send(load: Sent): Promise<Outcome | Recall> {
    return new Promise((resolve, reject) =>
      this.#fault ? reject(this.#fault) : this.#issue({ load, resolve, reject }),
    );
  }

  loadOf(id: string): Sent | undefined {
    return this.#out.get(id)?.load;
  }

  /** Takes a job's result out of Redis, if it has one. A job that is gone, or was given up, is made anew. */
  async collect(id: string): Promise<void> {
    const job = await this.queue.getJob(id);
    if (job && !job.finishedOn) return;
    const ticket = this.#out.get(id);
    const outcome = job?.returnvalue ? unpack(job.returnvalue) : undefined;
    this.#out.delete(id);
    if (ticket && outcome) ticket.resolve(outcome);
    else if (ticket && job?.failedReason) {
      const message = `${ticket.load.job.task.url} was given up, since one worker after another was lost over it.`;
      ticket.resolve({ kind: 'failed', code: 'WORKER_LOST', message });
    } else if (ticket) this.#issue(ticket);
    if (job) await this.queue.remove(id);
  }

  /** Call it once a beat. */
  async collectOverdue(): Promise<void> {
    const overdue = [...this.#out].filter(
      ([, ticket]) => ticket.beats !== undefined && ++ticket.beats >= OVERDUE_BEATS,
    );
    await Promise.all(overdue.map(([id]) => this.collect(id)));
  }

  recall(id: string, waitMs: number): void {
    this.#out.get(id)?.resolve({ kind: 'recalled', waitMs });
    this.#out.delete(id);
  }

  failOne(id: string, error: unknown): void {
    this.#out.get(id)?.reject(error);
    this.#out.delete(id);
  }

  /** Fails the tickets that are out, and all later ones. */
  fail(error: Error): void {
    this.#fault ??= error;
    for (const { reject } of this.#out.values()) reject(this.#fault);
    this.#out.clear();
  }

  #issue(ticket: Ticket): void {
    const jobId = `page-${++this.#issued}`;
    ticket.beats = undefined;
    this.#out.set(jobId, ticket);
    this.queue.add('page', null, { jobId }).then(() => (ticket.beats = 0), this.onError);
  }
}
