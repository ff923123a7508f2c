import { option, plural } from '../core/index.js';
import { WAITING } from './frontier/frontier.js';
import { SKIP } from './messages.js';

/** What became of every URL that a crawl saw, over all the runs that it took. */
export interface CrawlReport {
  pages: number;
  unchanged: number;
  duplicates: number;
  redirects: number;
  dead: number;
  failed: number;
  /** By reason. */
  skipped: Record<string, number>;
  /** Queued, and never fetched. */
  waiting: number;
  /** Why it ended with URLs still waiting. */
  stoppedBy?: 'limit' | 'query';
  /** With a query: from 0 to 1, how sure it is that further pages would add nothing. */
  confidence?: number;
  /** The folders that it kept to. */
  scope: string[];
}

export function toReport(counts: Record<string, number>, scope: string[]): CrawlReport {
  const { page = 0, unchanged = 0, duplicate = 0, redirect = 0, dead = 0, failed = 0, ...rest } = counts;
  const { [WAITING]: waiting = 0, ...skipped } = rest;
  return { pages: page, unchanged, duplicates: duplicate, redirects: redirect, dead, failed, skipped, waiting, scope };
}

/** How many URLs a crawl with these counts has fetched, and will yet fetch, as far as is known. */
export function expectedOf(counts: Record<string, number>, limit = Infinity): number {
  const { pages, unchanged, duplicates, redirects, dead, failed, waiting } = toReport(counts, []);
  return Math.min(pages + unchanged + waiting, limit) + duplicates + redirects + dead + failed;
}

const QUERY_ENDS = {
  query: 'New pages stopped adding to the query',
  limit: 'The limit came before the query was settled',
  end: 'The query was followed to the end',
};

/** One sentence in which the counts add up to all the URLs seen. `verb` is what was done with the pages. */
export function describeCrawl(report: CrawlReport, verb = 'saved'): string {
  const reasons = Object.entries(report.skipped).sort(([a], [b]) => (a < b ? -1 : 1));
  const skipped = reasons.reduce((sum, [, count]) => sum + count, 0);
  const parts: [number, string][] = [
    [report.unchanged, `${report.unchanged} unchanged`],
    [report.duplicates, plural(report.duplicates, 'duplicate')],
    [report.redirects, plural(report.redirects, 'redirect')],
    [report.dead, plural(report.dead, 'dead link')],
    [skipped, `${skipped} skipped (${reasons.map(([reason, count]) => `${count} ${reason}`).join(', ')})`],
    [report.waiting, `${report.waiting} left ${report.stoppedBy === 'limit' ? `by ${option('limit')}` : 'unvisited'}`],
    [report.failed, `${report.failed} failed`],
  ];
  const counted = [`${plural(report.pages, 'page')} ${verb}`, ...parts.flatMap(([count, text]) => (count ? text : []))];
  const stop = QUERY_ENDS[report.stoppedBy ?? 'end'];
  const focus = report.confidence === undefined ? '' : ` ${stop}: confidence ${Math.round(report.confidence * 100)}%.`;
  return `${counted.join(', ')}.${focus}`;
}

const HINTS: Record<string, ((report: CrawlReport) => string) | undefined> = {
  [SKIP.robots]: () => `robots.txt forbids the rest. For a site of your own, pass ${option('ignoreRobots')}`,
  [SKIP.excluded]: () => `${option('include')} or ${option('exclude')} rules out its links`,
  [SKIP.depth]: () => `${option('depth')} allows no more`,
  [SKIP.scope]: ({ scope }) =>
    `its links lead outside ${scope[0]}. Widen that with ${option('scope')} or ${option('subdomains')}`,
};

/** Why a crawl ended with one page or none, if it did so of its own accord. */
export function explainShortCrawl(report: CrawlReport): string | undefined {
  const pages = report.pages + report.unchanged;
  if (pages > 1 || report.stoppedBy) return undefined;
  if (pages === 0 && report.skipped[SKIP.robots])
    return `robots.txt forbids the start URL. For a site of your own, pass ${option('ignoreRobots')}.`;
  if (pages === 0) return report.skipped[SKIP.asset] ? 'The start URL is not a page.' : undefined;
  const reason = Object.keys(HINTS).find((name) => report.skipped[name]);
  const hasOthers = report.dead + report.failed + report.duplicates + Object.keys(report.skipped).length > 0;
  const fallback = hasOthers
    ? 'none of its links led to another page'
    : `it has no links. If scripts add them, pass ${option('tier', 'browser')}`;
  return `The crawl ended after one page: ${HINTS[reason ?? '']?.(report) ?? fallback}.`;
}
