import type { CrawlRules } from '../crawl/index.js';
import type { Examples } from '../extract/index.js';
import type { ModelOptions } from '../llm/index.js';
import type { AccessOptions, InputOptions } from '../read/index.js';
import type { Adaptive, AsyncAdaptiveStore } from '../select/index.js';
import type { RequestOptions } from './requests.js';

/** What `extract` works with. Its definition describes each option, and has checked it and given it its default. */
export type ScrapeOptions = AccessOptions &
  CrawlRules &
  ModelOptions &
  InputOptions &
  RequestOptions &
  Partial<Record<'css' | 'xpath' | 'schema' | 'path' | 'prompt' | 'saveSchema' | 'next' | 'input' | 'url', string>> &
  Partial<Record<'records' | 'lists' | 'product' | 'structured' | 'tables' | 'brand' | 'apis' | 'crawl', boolean>> & {
    sources: string[];
    resumes?: boolean;
    concurrency: number;
    adaptive: Adaptive | AsyncAdaptiveStore;
    list?: number;
    chunkTokens?: number;
    examples?: Examples;
  };
