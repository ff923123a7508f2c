import { type Document, option, SitesiftError, type Tier } from '../core/index.js';
import { isRendered } from './tiers/messages.js';

/** A rendered page that says this much is no shell, whatever parts of it are still vacant. */
const RENDERED_WORDS = 8;

/** Throws, with the cause and the next step, when the best Document is still not good enough. */
export function refuseUnusable({ url, status, quality, metadata }: Document, tier: Tier, minQuality: number): void {
  const { score, issues } = quality;
  const isShell = issues.includes('app-shell');
  if (score >= minQuality || (isShell && isRendered(tier) && metadata.wordCount >= RENDERED_WORDS)) return;
  if (isShell || issues.includes('empty')) {
    const advice = isRendered(tier)
      ? `, even in a browser. Name what to wait for with ${option('waitFor')}.`
      : isShell
        ? `. It needs scripts to show any: pass ${option('tier', 'browser')}.`
        : '.';
    throw new SitesiftError('NO_CONTENT', `${url} has no text to keep${advice}`, { url, status });
  }
  const cause = issues.includes('soft-404')
    ? `says that the page was not found (soft-404). Check the address, or pass ${option('minQuality', 0)}`
    : `scores ${score}, below ${minQuality} (${issues.join(', ')}). Lower ${option('minQuality')}`;
  throw new SitesiftError('LOW_QUALITY', `${url} ${cause} to read it anyway.`, { url, status });
}
