import { type Outcome, plural, type Reporter, statusOf } from '../core/index.js';
import { failureOf } from './documents.js';
import type { CrawlEvent } from './messages.js';
import { type CrawlReport, describeCrawl, explainShortCrawl } from './report.js';

const EXAMPLES = 3;

/** Tells the user what one event of a crawl means to them. */
export function tellEvent(event: CrawlEvent, progress: { done: number; total: number }, context: Reporter): void {
  const failure = failureOf(event);
  if (event.kind === 'skipped') context.skip?.(event.url, event.reason, event.task.from === undefined);
  if (failure && (event.kind === 'failed' || event.task.from === undefined)) context.fail(failure);
  else if (failure) context.detail(failure.error.message);
  else if (event.kind === 'skipped') context.detail(`${event.url}: skipped, ${event.reason}`);
  else if (event.kind === 'duplicate') context.detail(`${event.url}: duplicate of ${event.of}`);
  else if (event.kind === 'redirect') context.detail(`${event.url}: redirects to ${event.to}`);
  else
    context.detail(
      `${event.url}: ${event.attempts?.map(({ tier, outcome, ms }) => `${tier}, ${outcome}, ${ms} ms`).join('; ')}`,
    );
  context.progress({ ...progress, message: event.url });
}

/** One warning for each issue, such as `thin`, with a few of the pages that have it. */
export function warnOfDoubtful(pages: [name: string, issue: string][], context: Reporter): void {
  for (const issue of new Set(pages.map(([, one]) => one))) {
    const names = pages.flatMap(([name, one]) => (one === issue ? name : [])).sort();
    const more = names.length > EXAMPLES ? ` and ${names.length - EXAMPLES} more` : '';
    context.warn(
      `Kept ${plural(names.length, 'page')} marked ${issue}: ${names.slice(0, EXAMPLES).join(', ')}${more}.`,
    );
  }
}

export function crawlOutcome(report: CrawlReport, verb?: string): Outcome {
  const pages = report.pages + report.unchanged;
  const advice = explainShortCrawl(report);
  return {
    advice,
    status: pages === 0 ? 'failed' : statusOf(pages, report.failed),
    summary: [describeCrawl(report, verb), advice ?? []].flat().join('\n'),
  };
}
