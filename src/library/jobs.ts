import type { Document, Failure } from '../core/index.js';
import type { ResultOf } from '../operations/index.js';
import type { OptionsFor } from './functions.js';
import { resultsOf, stream, toText } from './results.js';
import type { MirrorResult } from './sites.js';

type Redis = { redis: string };

/** Crawls that go on at a Redis without the program that started them. */
export const jobs = {
  /** Gives the crawl's id. */
  async start(
    url: string | URL | readonly (string | URL)[],
    options: OptionsFor<'jobs.start', 'urls'> & Redis,
  ): Promise<string> {
    const given = { urls: toText(url), detach: true };
    return (await resultsOf<{ id: string }>({ name: 'jobs.start', given, options })).items[0]?.id as string;
  },
  async list(options: OptionsFor<'jobs.list'> & Redis): Promise<ResultOf<'jobs list'>[]> {
    return (await resultsOf<ResultOf<'jobs list'>>({ name: 'jobs.list', given: {}, options })).items;
  },
  /** Yields what `crawl` would. After a break or a kill, the next call gives the rest. */
  async *collect(id: string, options: OptionsFor<'jobs.collect', 'id'> & Redis): AsyncIterable<Document | Failure> {
    yield* stream<Document | Failure>({ name: 'jobs.collect', given: { id }, options, unheard: 'nobody' });
  },
  /** Collects the crawl into a new folder of Markdown. */
  async mirror(
    id: string,
    options: OptionsFor<'jobs.mirror', 'id'> & Redis & { output: string },
  ): Promise<MirrorResult> {
    const call = { name: 'jobs.mirror', given: { id }, options, unheard: 'failures are returned' } as const;
    const { items: changes, failures } = await resultsOf<ResultOf<'sync'>>(call);
    return { changes, failures };
  },
  async cancel(id: string, options: OptionsFor<'jobs.cancel', 'id'> & Redis): Promise<void> {
    await resultsOf({ name: 'jobs.cancel', given: { id }, options });
  },
};
