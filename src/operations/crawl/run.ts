import type { Document, Failure } from '../../core/index.js';
import { crawlDocuments, resultOf } from '../../crawl/index.js';
import { toConvertOptions } from '../content-fields.js';
import { toCrawlRules } from '../crawl-fields.js';
import { toFetchOptions } from '../fetch-fields.js';
import type { Run } from '../operation.js';
import type { CrawlInput } from './definition.js';
import { crawlOutcome, tellEvent } from './tell.js';

export const run: Run<CrawlInput, Document | Failure> = async (input, context) => {
  const { urls: start, query, order, sitemaps } = input;
  const options = {
    ...toFetchOptions(input, context),
    ...toConvertOptions(input),
    ...toCrawlRules(input, context),
    ...{ start, query, order, sitemaps },
  };
  const crawl = crawlDocuments(options);
  for await (const event of crawl) {
    const result = resultOf(event);
    if (result) await context.emit(result, `${JSON.stringify(result)}\n`);
    tellEvent(event, crawl.progress, context);
  }
  return crawlOutcome(crawl.report, 'read');
};
