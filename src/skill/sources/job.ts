import type { Failure } from '../../core/index.js';
import type { CrawlEvent, CrawlRules } from '../../crawl/index.js';
import type { AccessOptions } from '../../read/index.js';
import type { Docs } from '../docs.js';

/** How one run fetches, and where its remarks go. */
export interface Job {
  options: AccessOptions & CrawlRules;
  /** It refreshes a skill, and may build on what the last run fetched. */
  isUpdate?: boolean;
  /** The pages of a library on the shelf, which is a layer above. */
  fromShelf?(library: string): Promise<Docs>;
  warn(message: string): void;
  /** Something for the summary. */
  note(message: string): void;
  fail(failure: Failure): void;
  onEvent(event: CrawlEvent, progress: { done: number; total: number }): void;
}
