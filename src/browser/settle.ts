import { timeoutError } from '../net/index.js';
import type { Activity } from './activity.js';
import type { Measure } from './in-page/measure.js';
import type { Tab } from './tab.js';

const POLL_MS = 80;
/** On a busy machine, time can pass without the page having had a turn. */
const FEWEST_STILL_POLLS = 2;
const QUIET_MS = { watched: 240, unwatched: 1000 };
/** How long a page may stay without content when nothing is under way that could bring any. */
const EMPTY_QUIET_MS = { watched: 600, unwatched: 2500 };
const DEADLINE_MS = { filled: 5000, empty: 15_000 };
/** How long to wait for timers and slow requests. A page that already says much is less likely to need them. */
const PATIENCE_MS = { short: 3000, long: 1200 };
const PROSE = { least: 40, long: 2000 };

const lacksContent = ({ prose, isLoading, isParsing }: Measure): boolean =>
  isParsing || prose < PROSE.least || (isLoading && prose < PROSE.long);

function isSettled(page: Measure, activity: Activity, { quietMs, elapsedMs }: { quietMs: number; elapsedMs: number }) {
  const kind = page.watchesTimers ? 'watched' : 'unwatched';
  const patienceMs = page.prose < PROSE.long ? PATIENCE_MS.short : PATIENCE_MS.long;
  if (page.isParsing) return false;
  if (lacksContent(page)) {
    const { nextTimerMs } = page;
    const hasTimer = nextTimerMs === Infinity || elapsedMs + (nextTimerMs ?? Infinity) < DEADLINE_MS.empty;
    // A short page that shows no sign of loading may be all there is.
    const hasWaitedEnough = page.prose > 0 && !page.isLoading && elapsedMs > DEADLINE_MS.filled;
    return hasWaitedEnough || (!activity.isOpen && !hasTimer && quietMs >= EMPTY_QUIET_MS[kind]);
  }
  const isTimerNear = elapsedMs + (page.nextTimerMs ?? Infinity) < patienceMs + QUIET_MS.watched;
  return !isTimerNear && !activity.hasRequestWithin(PATIENCE_MS.short) && quietMs >= QUIET_MS[kind];
}

/**
 * Waits until the page's text stops changing, or until a deadline. The network need never go idle.
 * Returns false if the text was still changing or loading then.
 */
export async function settle(tab: Tab): Promise<boolean> {
  const startedAt = Date.now();
  let [size, changedAt, stillPolls] = [-1, startedAt, 0];
  let filledAt: number | undefined;
  for (;;) {
    const page = await tab.measure();
    const now = Date.now();
    // A ticker on a long page is no change.
    if (Math.abs(page.size - size) > page.size / 200) [size, changedAt, stillPolls] = [page.size, now, 0];
    else stillPolls++;
    if (!lacksContent(page)) filledAt ??= now;
    const elapsedMs = now - startedAt;
    const isStill = stillPolls >= FEWEST_STILL_POLLS;
    const quietMs = now - Math.max(changedAt, tab.activity.lastAt);
    if (isStill && isSettled(page, tab.activity, { quietMs, elapsedMs })) return true;

    const hasNotArrived = page.isParsing && page.prose < PROSE.least;
    if (hasNotArrived && elapsedMs >= tab.timeoutMs) throw timeoutError(tab.url, tab.timeoutMs);
    const isOver = lacksContent(page) ? elapsedMs >= DEADLINE_MS.empty : now - (filledAt ?? now) >= DEADLINE_MS.filled;
    if (!hasNotArrived && (isOver || elapsedMs >= tab.timeoutMs))
      return !lacksContent(page) && now - changedAt > QUIET_MS.unwatched;
    await tab.pause(POLL_MS);
  }
}

/** Waits out the requests and short timers that a scroll or click has just set off. */
export async function catchUp(tab: Tab): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS.short;
  // Lists commonly redraw a moment after the last scroll event.
  const { nextTimerMs = Infinity } = await tab.measure();
  if (nextTimerMs < QUIET_MS.watched) await tab.pause(Math.max(0, nextTimerMs) + POLL_MS / 4);
  while (tab.activity.hasRequestWithin(PATIENCE_MS.short) && Date.now() < deadline) await tab.pause(POLL_MS);
}

/** Waits out slow requests and late timers, which `settle` does not, for at most `limitMs`. */
export async function untilIdle(tab: Tab, limitMs: number): Promise<void> {
  for (const deadline = Date.now() + limitMs; Date.now() < deadline; await tab.pause(POLL_MS)) {
    const { nextTimerMs = Infinity } = await tab.measure();
    const isQuiet = !tab.activity.isOpen && Date.now() - tab.activity.lastAt >= QUIET_MS.watched;
    if (isQuiet && Date.now() + nextTimerMs > deadline) return;
  }
}
