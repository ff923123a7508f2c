export {
  type CrawlOptions,
  converterSpec,
  convertOptionsOf,
  crawlDocuments,
  failureOf,
  type PageOptions,
  resultOf,
} from './documents.js';
export type { Entry } from './frontier/frontier.js';
export type { Handler, HandlerOutput, HandlerSpec } from './handlers/handler.js';
export { documentOutput } from './handlers/output.js';
export { CrawledPage } from './handlers/page.js';
export { HeldDocuments } from './held-documents.js';
export { Crawl } from './loop.js';
export * from './map/index.js';
export {
  type CrawlEvent,
  type CrawlRequest,
  type KnownRequest,
  SKIP,
  statusAmong,
  type Task,
  type TaskResult,
  type TaskRunner,
} from './messages.js';
export { type CrawlPlan, type CrawlRules, settlePlan } from './plan.js';
export { RedisFingerprints } from './remote/fingerprints.js';
export { isOutage } from './remote/outage.js';
export { RemoteRunner, runnerFor } from './remote/runner.js';
export { type CrawlReport, describeCrawl, explainShortCrawl } from './report.js';
export { matchesAny } from './rules/patterns.js';
export { folderOf, namedOriginFor, Scope, scopeOf } from './rules/scope.js';
export { normaliseUrl, pagesBehind, splitFragment } from './rules/urls.js';
export { LocalRunner } from './runner.js';
export { convertAndSketch, leavesChoice, type Sketched, Sketches } from './sketches.js';
export { crawlOutcome, tellEvent, warnOfDoubtful } from './tell.js';

/** Runs a worker. BullMQ loads on first use. */
export const work: typeof import('./remote/worker.js').work = async (options) =>
  (await import('./remote/worker.js')).work(options);
export { Checkpoint, isLasting } from './checkpoint.js';

export type { Collection, DetachedCrawl } from './remote/detached.js';
export const detachedCrawls = () => import('./remote/detached.js');
