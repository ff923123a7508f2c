import type { Captures, Rendering, RenderOptions } from '../../browser/index.js';
import type { Attempt, Tier } from '../../core/index.js';
import type { HttpRequest, HttpResponse } from '../../net/index.js';

export const TIERS = ['http', 'impersonate', 'browser', 'stealth'] as const satisfies Tier[];

export const isRendered = (tier: Tier): boolean => tier === 'browser' || tier === 'stealth';

export interface PageRequest extends Omit<HttpRequest, 'transport'> {
  /** Overrules the reader's own. Any but `auto` is the only one tried. */
  tier?: Tier | 'auto';
  /** Requests of one session share cookies and a proxy. A saved session of that name is its start. */
  session?: string;
  /** For a page that is loaded, these are added to the reader's own. */
  render?: RenderOptions;
  /** A login wall is a page like any other, since the caller's own code may sign in. */
  takesLogin?: boolean;
}

/** A page as it came, from whichever tier did best. After a browser, its body is the rendered HTML. */
export interface RawPage extends HttpResponse, Captures {
  tier: Tier;
  attempts: Attempt[];
  /** The user's word on how its body is encoded. */
  encoding?: string;
}

/** Looks at what one tier gave. A reason rejects it, so that the next tier is tried; nothing accepts it. */
export type Judge<T> = (result: T, page: RawPage) => string | undefined | Promise<string | undefined>;

/** What one tier gave. */
export interface Answer extends Rendering {
  tier: Tier;
  encoding?: string;
  /** Set when the body came from the cache. Only `revalidated` took a request. */
  cached?: 'fresh' | 'revalidated' | 'stale';
  /** How long it took, if that was before the page came to this process. */
  earlierMs?: number;
}
