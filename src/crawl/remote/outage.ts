import { codeOf, SitesiftError } from '../../core/index.js';

/** Whether an error is the fault of Redis or the workers, and so ends the crawl instead of failing one page. */
export const isOutage = (error: unknown): boolean => /^(REDIS_\w+|NO_WORKER)$/.test(codeOf(error) ?? '');

/** Redis no longer has the crawl, or has gone back to an earlier state of it. */
export const lostError = (): SitesiftError =>
  new SitesiftError('NO_CRAWL', 'Redis has lost the crawl. Start it again.');

export const isLost = (error: unknown): boolean => codeOf(error) === 'NO_CRAWL';
