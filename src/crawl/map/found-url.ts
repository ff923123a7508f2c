import type { Failure } from '../../core/index.js';
import type { Redirect } from '../../net/index.js';

const ISSUES = ['dead', 'orphan', 'not-in-sitemap'] as const;

/** What a request for a URL showed. */
export interface Check {
  /** After redirects. */
  status?: number;
  /** The URLs that redirected, in order. */
  redirects?: Redirect[];
  /** Where the redirects led. */
  finalUrl?: string;
  canonical?: string;
  noindex?: boolean;
  /** Why it was not fetched. */
  skipped?: string;
  error?: Failure['error'];
}

/** One URL of a site. Only `check` adds the fields of `Check`, `issues` and `linkedFrom`. */
export interface FoundUrl extends Check {
  url: string;
  /** What named it, such as `sitemap`, `llms.txt` or `links`. */
  sources: string[];
  title?: string;
  /** When it last changed, as its sitemap says. */
  lastmod?: string;
  /** How well it matches `search`. 0 is not at all. */
  score?: number;
  issues?: (typeof ISSUES)[number][];
  /** The pages that link to a dead URL. */
  linkedFrom?: string[];
}
