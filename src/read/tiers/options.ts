import type { BrowserOptions, RenderOptions } from '../../browser/index.js';
import type { Tier } from '../../core/index.js';
import type { CacheOptions } from '../cache/index.js';
import type { SessionOptions } from '../sessions/sessions.js';
import type { Answer } from './messages.js';

/** How pages are got. */
export interface AccessOptions extends SessionOptions, BrowserOptions, RenderOptions, CacheOptions {
  /** `auto` takes the cheapest way that works. Any other is the only one tried. */
  tier?: Tier | 'auto';
  /** The tier for a host and its subdomains, where `tier` is `auto`. */
  siteTiers?: Record<string, Tier | 'auto'>;
  /** A result that scores less than this, out of 100, is not good enough. */
  minQuality?: number;
  /** How pages are encoded, whatever they say. */
  encoding?: string;
  /** Open a window on the first page, for a person to sign in or pass a check. */
  wait?: boolean;
  /** Called when that window is open. It resolves when the person says that they are done. */
  onWait?: () => Promise<void>;
  /** @internal Stands between a page and each tier. A server uses it to move a large page to another process. */
  relay?(key: string, ask: () => Promise<Answer>): Promise<Answer>;
}

export function renderOptionsOf(options: RenderOptions): RenderOptions {
  const { waitFor, actions, js, scroll, screenshot, pdf, snapshot, captureJson } = options;
  return { waitFor, actions, js, scroll, screenshot, pdf, snapshot, captureJson };
}

export const needsBrowser = ({ actions, captureJson: _, ...rest }: RenderOptions = {}): boolean =>
  Boolean(actions?.length) || Object.values(rest).some(Boolean);

/** The tier that the options fix for a URL, if any. Of several sites that match, the most exact counts. */
export function pinnedTier(
  { host, hostname }: URL,
  { tier = 'auto', siteTiers = {} }: AccessOptions,
): Tier | undefined {
  const [, forSite = 'auto'] =
    Object.entries(siteTiers)
      .filter(([site]) => site === host || `.${hostname}`.endsWith(`.${site}`))
      .sort(([a], [b]) => b.length - a.length)[0] ?? [];
  return [tier, forSite].find((one) => one !== 'auto');
}
