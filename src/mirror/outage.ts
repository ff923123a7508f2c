import type { CrawlEvent, CrawlReport } from '../crawl/index.js';
import type { Session } from './session.js';

const FAILURES_TO_GIVE_UP = 8;

/** A site that is down may also answer most URLs with one notice, or send them to its sign-in page. */
export function seemsDown(
  { pages, unchanged, duplicates, redirects }: CrawlReport,
  mirrored: number,
  heldBack: number,
): boolean {
  const alive = pages + unchanged;
  return (
    alive === 0 ||
    heldBack > mirrored / 2 ||
    (mirrored > 2 && alive <= mirrored / 2 && duplicates + redirects >= mirrored / 2)
  );
}

/** Tells when an update has met nothing but failures, its start among them, so that it need not try every page. */
export function watchForOutage({ previous, isResumed }: Session): (event: CrawlEvent) => boolean {
  let hasAnswered = !previous || isResumed;
  let hasStartFailed = false;
  let failures = 0;
  return ({ kind, task }) => {
    if (kind === 'failed') {
      failures++;
      hasStartFailed ||= task.from === undefined;
    } else if (kind !== 'skipped') hasAnswered = true;
    return !hasAnswered && hasStartFailed && failures >= FAILURES_TO_GIVE_UP;
  };
}
