import { type Document, option, SitesiftError, type Tier, withAttempts } from '../core/index.js';
import { isRendered } from './tiers/messages.js';

/** A rendered page that says this much is no shell, whatever parts of it are still vacant. */
const RENDERED_WORDS = 8;

/** Throws, with the cause and the next step, when the best Document is still not good enough. */
export function refuseUnusable(document: Document, tier: Tier, minQuality: number): void {
  const fault = faultOf(document, tier, minQuality);
  if (fault) throw withAttempts(fault, document.attempts);
}

function faultOf(
  { url, status, quality, metadata }: Document,
  tier: Tier,
  minQuality: number,
): SitesiftError | undefined {
  const { score, issues } = quality;
  const isShell = issues.includes('app-shell');
  if (score >= minQuality || (isShell && isRendered(tier) && metadata.wordCount >= RENDERED_WORDS)) return undefined;
  if (issues.includes('stub')) {
    const message = `${url} shows a notice or a frame, and not the post that was asked for. Try again later, sign in with \`sitesift login <url>\`, or pass ${option('minQuality', 0)} to see it.`;
    return new SitesiftError('NO_CONTENT', message, { url, status });
  }
  if (isShell || issues.includes('empty')) {
    const advice = isRendered(tier)
      ? `, even in a browser. Name what to wait for with ${option('waitFor')}.`
      : isShell
        ? `. It needs scripts to show any: pass ${option('tier', 'browser')}.`
        : '.';
    return new SitesiftError('NO_CONTENT', `${url} has no text to keep${advice}`, { url, status });
  }
  const cause = issues.includes('soft-404')
    ? `says that the page was not found (soft-404). Check the address, or pass ${option('minQuality', 0)}`
    : `scores ${score}, below ${minQuality} (${issues.join(', ')}). Lower ${option('minQuality')}`;
  return new SitesiftError('LOW_QUALITY', `${url} ${cause} to read it anyway.`, { url, status });
}
