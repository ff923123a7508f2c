import type { Quality, Tier } from '../../core/index.js';
import { isRendered } from './messages.js';

export const DEFAULT_MIN_QUALITY = 60;

/** What one tier's answer showed. */
export interface Evidence {
  tier: Tier;
  status: number;
  /** Absent when the body was not examined. */
  quality?: Quality;
  /** Without a script, a browser would show the same page. */
  hasScripts?: boolean;
  /** The URL ends in `#/route`, which only a script can follow. */
  isRoute?: boolean;
  /** Why a judge turned the result down. */
  rejection?: string;
}

export type Wall = 'challenge' | 'login-wall' | 'paywall';

export interface Decision {
  /** `ok`, or why the answer is not enough. */
  outcome: string;
  /** The tier that can help, if any can. */
  next?: Tier;
  /** What stands in place of the content. */
  wall?: Wall;
}

const WALLS: Wall[] = ['challenge', 'login-wall', 'paywall'];
const AFTER_REFUSAL: Partial<Record<Tier, Tier>> = { http: 'impersonate', impersonate: 'stealth', browser: 'stealth' };
const AFTER_REJECTION: Partial<Record<Tier, Tier>> = { http: 'browser', impersonate: 'stealth', browser: 'stealth' };

/** Says whether an answer will do, and if not, which tier to try next. */
export function decide(evidence: Evidence, minQuality = DEFAULT_MIN_QUALITY): Decision {
  const { tier, status, quality, hasScripts = true, isRoute, rejection } = evidence;
  const issues = quality && quality.score < minQuality ? quality.issues : undefined;
  const wall = WALLS.find((name) => issues?.includes(name));
  const afterRefusal = tier === 'impersonate' && !hasScripts ? undefined : AFTER_REFUSAL[tier];

  if (wall === 'challenge' && (status < 300 || status === 403 || status === 503))
    return { outcome: wall, wall, next: afterRefusal };
  if (status >= 300 && status !== 304)
    return { outcome: `status ${status}`, next: status === 403 ? afterRefusal : undefined };
  if (wall) return { outcome: wall, wall };

  const renderer = hasScripts && !isRendered(tier) ? AFTER_REJECTION[tier] : undefined;
  if (isRoute && renderer) return { outcome: 'hash-route', next: renderer };
  if (issues) return { outcome: issues[0] ?? 'low-quality', next: renderer };
  if (rejection) return { outcome: `rejected: ${rejection}`, next: AFTER_REJECTION[tier] };
  return { outcome: 'ok' };
}
