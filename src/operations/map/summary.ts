import { option, plural } from '../../core/index.js';
import { explainShortCrawl, type FoundUrl, type SiteMap, SKIP } from '../../crawl/index.js';

const bump = (counts: Map<string, number>, name: string): void => void counts.set(name, (counts.get(name) ?? 0) + 1);

/** Counts the URLs that a map gives, to say afterwards what was found and what was not. */
export class Summary {
  total = 0;
  readonly #sources = new Map<string, number>();
  readonly #findings = new Map<string, number>();

  add({ sources, issues = [], finalUrl, noindex }: FoundUrl): void {
    this.total++;
    for (const source of sources) bump(this.#sources, source);
    for (const finding of [...issues, ...(finalUrl ? ['redirected'] : []), ...(noindex ? ['noindex'] : [])])
      bump(this.#findings, finding);
  }

  describe(
    { crawl: { report }, leftOut, matches, sources: { followsLinks } }: SiteMap,
    { check, limit }: { check: boolean; limit?: number },
  ): string {
    const listed = (counts: Iterable<[string, number]>): string =>
      [...counts].flatMap(([name, count]) => (count > 0 ? `${count} ${name}` : [])).join(', ');
    const sources = [...this.#sources].map(([name, count]) => `${name} ${count}`).join(', ');
    const skipped = Object.entries(followsLinks ? report.skipped : {});
    const unlisted = listed([
      ...skipped.filter(([reason]) => reason !== SKIP.robots && !(check && reason === SKIP.asset)),
      ['listed but out of scope or excluded', leftOut],
    ]);
    const unread = listed([
      [SKIP.robots, report.skipped[SKIP.robots] ?? 0],
      [`dead (${option('check')} shows where)`, check ? 0 : report.dead],
      ['failed', report.failed],
    ]);
    return [
      `Found ${plural(this.total, 'URL')}${sources && ` (${sources})`}${this.total === limit ? ', which is the limit' : ''}.`,
      matches !== undefined && `${matches} ${matches === 1 ? 'matches' : 'match'} the search.`,
      check && this.total > 0 && `Findings: ${listed(this.#findings) || 'none'}.`,
      unread && `Not read: ${unread}.`,
      unlisted && `Left out: ${unlisted}.`,
      followsLinks && this.total === 1 && limit !== 1 && explainShortCrawl(report),
      !followsLinks && this.total + leftOut === 0 && `No such list was found. Add links to ${option('sources')}.`,
    ]
      .filter(Boolean)
      .join(' ');
  }
}
