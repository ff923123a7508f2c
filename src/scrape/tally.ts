import {
  codeOf,
  type Failure,
  isJsonObject,
  type Json,
  type JsonObject,
  type Outcome,
  plural,
  type Reporter,
  redactUrl,
  statusOf,
  toFailure,
} from '../core/index.js';
import type { Page } from '../select/index.js';
import type { Mode } from './modes/index.js';

/** Where the rows of a run go. */
export interface RowSink {
  add(row: Json): Promise<void>;
  /**
   * Unless the rows are kept and whole, an existing file stays as it was. `isAlone` writes a single row as itself, not in
   * a list. Returns the file that was written, and what there is to say about that.
   */
  close(keep: boolean, ending: { isAlone: boolean; isWhole: boolean }): Promise<{ path?: string; note?: string }>;
  /** Ends an unfinished run. Returns the file that holds its rows, if they were to be kept and there is one. */
  abandon(keep: boolean): Promise<string | undefined>;
}

export const asObject = (row: Json): JsonObject => (isJsonObject(row) ? row : { value: row });

/** Keeps the counts of one run, and turns them into its outcome. */
export class Tally {
  pages = 0;
  rows = 0;
  failed = 0;
  #empty = 0;
  #skipped = 0;
  #wholePages = 0;
  readonly #healed = new Set<string>();

  constructor(private readonly context: Reporter) {}

  /** `source` is added to each row of a run that has several. */
  async deliver(found: Json[] | JsonObject, source: JsonObject | undefined, output: RowSink): Promise<void> {
    const rows = Array.isArray(found) ? found : [found];
    this.pages++;
    this.rows += rows.length;
    if (rows.length === 0) this.#empty++;
    if (!Array.isArray(found)) this.#wholePages++;
    for (const row of rows) await output.add(source ? { ...asObject(row), ...source } : row);
  }

  fail(url: string, error: unknown): void {
    if (codeOf(error) === 'WRITE_FAILED') throw error;
    const failure: Failure = toFailure(redactUrl(url), error);
    // What robots.txt forbids is a finding, not a failure.
    if (failure.error.code === 'ROBOTS_FORBIDDEN') {
      (this.#skipped++ === 0 ? this.context.warn : this.context.detail)(failure.error.message);
    } else {
      this.failed++;
      this.context.fail(failure, error);
    }
  }

  noteHealed({ healed, url }: Page): void {
    for (const { selector, newSelector, score } of healed) {
      const key = `${selector} ${newSelector}`;
      if (!this.#healed.has(key))
        this.context.warn(
          `"${selector}" no longer matches ${url || 'the page'}. Healed to "${newSelector}" (score ${score}).`,
        );
      this.#healed.add(key);
    }
  }

  get isOneWholePage(): boolean {
    return this.#wholePages === 1 && this.rows === 1;
  }

  /** Why the run gave nothing usable, although pages were read. */
  faultOf(mode: Mode): Failure['error'] | undefined {
    const fault = mode.report?.().fault;
    if (this.pages === 0) return undefined;
    if (fault) return { code: 'REQUIRED_FIELD', message: this.rows === 0 ? `${mode.nothing} ${fault}` : fault };
    return this.rows === 0 && this.failed === 0 ? { code: 'NO_MATCH', message: mode.nothing } : undefined;
  }

  outcome(mode: Mode, where: string | undefined, notes: string[]): Outcome {
    for (const warning of mode.report?.().warnings ?? []) this.context.warn(warning);
    const counts = [
      `Extracted ${plural(this.rows, 'item')} from ${plural(this.pages, 'page')}${where ? ` into ${where}` : ''}`,
      ...(this.#empty > 0 && this.rows > 0 ? [`${this.#empty} had none`] : []),
      ...(this.#skipped > 0 ? [`${this.#skipped} forbidden by robots.txt`] : []),
      ...(this.failed > 0 ? [`${this.failed} failed`] : []),
    ];
    const lines = [
      ...(this.pages > 0 ? [`${counts.join('; ')}.`] : []),
      ...(this.rows > 0 || this.failed > 0 ? (mode.report?.().notes ?? []) : []),
      ...notes,
    ];
    return {
      status: this.rows === 0 || this.faultOf(mode) ? 'failed' : statusOf(this.pages, this.failed),
      summary: lines.join('\n') || undefined,
    };
  }
}
