import type { Json, JsonObject, Reporter } from '../../core/index.js';
import type { DataPage } from '../../extract/index.js';
import type { PageRequest } from '../../read/index.js';
import type { FetchedPage, PageSource } from '../page-source.js';
import type { Recipe } from './recipe.js';

/** What a mode may use. */
export interface Tools {
  context: Reporter;
  pages: PageSource;
  concurrency: number;
  /** Whether pages of every kind will come, so that one without rows is no surprise. */
  isCrawl: boolean;
  /** Runs selectors and patterns, under a time limit when a stranger wrote them. */
  guard<T>(work: () => T): T;
  /** Reports a linked page that could not be read. */
  fail(url: string, error: unknown): void;
  noteHealed(page: DataPage): void;
}

/** One way to get data from a page. */
export interface Mode {
  /** Sees the first pages that were named, before any is extracted from. */
  study?(pages: DataPage[]): Promise<void>;
  /** A list of rows, or one object that stands for the whole page. */
  extract(fetched: FetchedPage): Promise<Json[] | JsonObject> | Json[] | JsonObject;
  /** Lets workers make the same mode. */
  recipe?: Recipe;
  /** The part of `extract` that needs only the page. What a worker gives here comes to `extract` as `found`. */
  find?(page: DataPage): Json | undefined;
  /** Whether a page already holds what is wanted, so that it need not be rendered however thin it looks. */
  isEnough?(page: DataPage): boolean;
  /** What to say when no page gave anything. */
  nothing: string;
  readsJson?: boolean;
  /** What its requests need. */
  request?: Pick<PageRequest, 'tier' | 'render'>;
  /** The lines of a spreadsheet that one row makes, when that is not the row itself. */
  toLines?(row: JsonObject): JsonObject[];
  /** Lines for the summary, doubts about the rows, and a reason to count the run as failed. */
  report?(): { notes: string[]; warnings?: string[]; fault?: string };
}

/** For a mode whose rows depend on the page alone. */
export const finding = (find: (page: DataPage) => Json[] | JsonObject): Pick<Mode, 'find' | 'extract'> => ({
  find,
  extract: (fetched) => (fetched.found as Json[] | JsonObject | undefined) ?? find(fetched.page),
});
