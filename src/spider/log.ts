import { type Failure, plural, spellOptions } from '../core/index.js';
import { type CrawlReport, describeCrawl, explainShortCrawl } from '../crawl/index.js';
import type { SpiderStats } from './definition.js';

const PROGRESS_EVERY_MS = 5000;
/** Failures that nobody hears of are warnings, up to this many. */
const MAX_WARNED = 5;

/** Tells how a spider's run goes. Without a log, it says only what would otherwise go wrong in silence. */
export class SpiderLog {
  readonly #write?: (line: string) => void;
  #writtenAt = performance.now();
  #unheard = 0;

  constructor(
    log: boolean | ((line: string) => void) | undefined,
    private readonly warn: (message: string) => void,
  ) {
    this.#write = log === true ? (line) => console.error(line) : log || undefined;
  }

  progress({ pages, items, failures, waiting }: SpiderStats): void {
    if (performance.now() - this.#writtenAt < PROGRESS_EVERY_MS) return;
    this.#writtenAt = performance.now();
    this.#write?.(
      `${plural(items, 'item')} from ${plural(pages, 'page')}; ${failures.length} failed, ${waiting} waiting.`,
    );
  }

  failure({ error }: Failure, needsWarning: boolean): void {
    if (this.#write) this.#write(`${error.code}: ${error.message}`);
    else if (needsWarning && this.#unheard++ < MAX_WARNED) this.warn(error.message);
  }

  end(report: CrawlReport, { items }: SpiderStats, path: string | undefined): void {
    const summary = `${plural(items, 'item')}${path ? `, written to ${path}` : ''}. ${describeCrawl(report, 'read')}`;
    const advice = report.pages === 0 ? explainShortCrawl(report) : undefined;
    if (this.#write) this.#write(spellOptions([summary, advice ?? []].flat().join(' ')));
    else if (advice || this.#unheard > MAX_WARNED)
      this.warn(spellOptions(`The spider gave ${summary} ${advice ?? 'See its stats.failures.'}`));
  }
}
