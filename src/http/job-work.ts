import { type Failure, isJsonObject } from '../core/index.js';
import { SKIP } from '../crawl/index.js';
import type { Recorder, RunJob } from '../jobs/index.js';
import { type Call, causeOf, type Service } from '../service/index.js';

export type Ending = Awaited<ReturnType<RunJob>>;

/** What one running job works with. */
export class JobWork {
  constructor(
    readonly service: Service,
    readonly recorder: Recorder,
    readonly signal: AbortSignal,
    /** What every call of the job has. */
    readonly terms: Partial<Call>,
  ) {}

  /** Runs a call, records its remarks, and gives each result to `take`. */
  async run(call: Call, take: (item: unknown) => void): Promise<Ending> {
    const { service, recorder, signal, terms } = this;
    const failures: Failure[] = [];
    const warnings: string[] = [];
    function fail(failure: Failure): void {
      failures[0] ??= failure;
      recorder.fail(failure);
    }
    const whole = { ...call, ...terms, fixed: { ...call.fixed, ...terms.fixed } };
    const { status, summary } = await service.run(whole, signal, (event) => {
      if (event.kind === 'failure') fail(event.failure);
      else if (event.kind === 'item') isCrawlFailure(call, event.item) ? fail(event.item) : take(event.item);
      else if (event.kind === 'progress') recorder.expect(event.total ?? event.done);
      else if (event.kind === 'skip' && event.reason === SKIP.robots) recorder.forbid(event.url);
      else if (event.kind === 'warning') {
        warnings[0] ??= event.message;
        recorder.warn(event.message);
      }
    });
    if (status !== 'failed') return { status: 'completed', summary };
    const { code, message } = causeOf({ status, summary, failures, warnings });
    return { status: 'failed', summary, error: { code, message } };
  }
}

/** A crawl gives its failures and dead links among its pages. */
export const isCrawlFailure = ({ operation }: Call, item: unknown): item is Failure =>
  operation === 'crawl' && isJsonObject(item) && 'error' in item;
