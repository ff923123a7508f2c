import { codeOf } from '../../core/index.js';

/** Whether an error is the fault of Redis or the workers, and so ends the crawl instead of failing one page. */
export const isOutage = (error: unknown): boolean => /^(REDIS_\w+|NO_WORKER)$/.test(codeOf(error) ?? '');
