import { runInNewContext } from 'node:vm';
import { SitesiftError } from '../core/index.js';

const LIMIT_MS = 5000;

/** Runs selectors and patterns that a stranger wrote, any of which could take for ever. */
export function withinTimeLimit<T>(work: () => T): T {
  try {
    return runInNewContext('work()', { work }, { timeout: LIMIT_MS });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new SitesiftError(
      'TIMEOUT',
      `The selectors and patterns took over ${LIMIT_MS / 1000} s on one page. Make them simpler.`,
    );
  }
}
