import type { Json, JsonObject } from '../../../core/index.js';
import type { PageRequest } from '../../../read/index.js';
import type { Page } from '../../../select/index.js';
import type { Context } from '../../operation.js';
import type { Fetcher, Visited } from '../fetcher.js';

/** What a mode may use. */
export interface Tools {
  context: Context<never>;
  fetcher: Fetcher;
  concurrency: number;
  /** Runs selectors and patterns, under a time limit when a stranger wrote them. */
  guard<T>(work: () => T): T;
  /** Reports a linked page that could not be read. */
  fail(url: string, error: unknown): void;
  noteHealed(page: Page): void;
}

/** One way to get data from a page. */
export interface Mode {
  /** A list of rows, or one object that stands for the whole page. */
  extract(visited: Visited): Promise<Json[] | JsonObject> | Json[] | JsonObject;
  /** Whether a page already holds what is wanted, so that it need not be rendered however thin it looks. */
  isEnough?(page: Page): boolean;
  /** What to say when no page gave anything. */
  nothing: string;
  readsJson?: boolean;
  /** What its requests need. */
  request?: Pick<PageRequest, 'tier' | 'render'>;
  /** The lines of a spreadsheet that one row makes, when that is not the row itself. */
  toLines?(row: JsonObject): JsonObject[];
  /** Lines for the summary, and a reason to count the run as failed. */
  report?(): { notes: string[]; fault?: string };
}
