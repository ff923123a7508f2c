import { USABLE_SCORE } from '../../content/index.js';
import type { Quality, Tier } from '../../core/index.js';
import { isRendered } from './messages.js';
import { type Wall, wallAmong } from './walls.js';

/** What one tier's answer showed. */
export interface Evidence {
  tier: Tier;
  status: number;
  /** Absent when the body was not examined. */
  quality?: Quality;
  /** Without a script, a browser would show the same page. */
  hasScripts: boolean;
  /** The URL ends in `#/route`, which only a script can follow. */
  isRoute?: boolean;
  /** The session keeps a sign-in in the browser's storage, which HTTP cannot show. */
  hasStorage?: boolean;
  /** Why a judge turned the result down. */
  rejection?: string;
}

export interface Decision {
  /** `ok`, or why the answer is not enough. */
  outcome: string;
  /** The tier that can help, if any can. */
  next?: Tier;
  /** What stands in place of the content. */
  wall?: Wall;
  /** The site turned this client away, and may let another in. */
  isRefusal?: boolean;
}

const AFTER_REFUSAL: Partial<Record<Tier, Tier>> = { http: 'impersonate', impersonate: 'stealth', browser: 'stealth' };
/** A site that had to be asked by impersonation would refuse the plain browser too. */
export const RENDERER_AFTER: Partial<Record<Tier, Tier>> = {
  http: 'browser',
  impersonate: 'stealth',
  browser: 'stealth',
};

/** The statuses that a challenge comes with. */
export const mayChallenge = (status: number): boolean => status < 300 || status === 403 || status === 503;

/** Says whether an answer will do, and if not, which tier to try next. */
export function decide(evidence: Evidence, minQuality = USABLE_SCORE): Decision {
  const { tier, status, quality, hasScripts, isRoute, hasStorage, rejection } = evidence;
  const issues = quality && quality.score < minQuality ? quality.issues : undefined;
  const wall = mayChallenge(status) ? wallAmong(issues) : undefined;
  const renderer = hasScripts && !isRendered(tier) ? RENDERER_AFTER[tier] : undefined;

  if (wall === 'bot-challenge' || (status === 403 && !wall)) {
    const next = tier === 'impersonate' ? renderer : AFTER_REFUSAL[tier];
    return { outcome: wall ?? 'status 403', wall, next, isRefusal: true };
  }
  if (wall) return { outcome: wall, wall, next: hasStorage ? renderer : undefined };
  if (status >= 300) return { outcome: status === 304 ? 'not modified' : `status ${status}` };
  if (isRoute && renderer) return { outcome: 'hash-route', next: renderer };
  if (issues) return { outcome: issues[0] ?? 'low-quality', next: issues[0] === 'soft-404' ? undefined : renderer };
  if (renderer && quality?.issues.includes('text-in-scripts')) return { outcome: 'text-in-scripts', next: renderer };
  if (rejection) return { outcome: `rejected: ${rejection}`, next: RENDERER_AFTER[tier] };
  return { outcome: 'ok' };
}
