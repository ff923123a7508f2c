import { type Failure, withoutControls } from '../core/index.js';
import type { Context } from '../operations/index.js';

const BAR_WIDTH = 24;
const REDRAW_MS = 100;

type Progress = Parameters<Context['progress']>[0];

/** Data goes to standard output. Everything else goes to standard error, below which a progress bar may stand. */
export class Terminal {
  #drawnAt = 0;

  constructor(private readonly level: { quiet?: boolean; verbose?: boolean } = {}) {}

  async print(text: string): Promise<void> {
    if (process.stdout.isTTY) this.clearProgress();
    if (process.stdout.destroyed) return;
    // A crawl marks a page as done once it is printed, so the text must have left this process.
    // A failed write stops the operation through its signal, so it is not also an error of this page.
    await new Promise((resolve) => process.stdout.write(process.stdout.isTTY ? withoutControls(text) : text, resolve));
  }

  error(message: string): void {
    this.#say(`sitesift: ${message.replace(/\s*\n\s*/g, ' ')}`);
  }

  failure({ url, error: { message } }: Failure): void {
    this.error(message.includes(url.replace(/^\w+:\/\//, '')) || url === '-' ? message : `${url}: ${message}`);
  }

  note(message: string): void {
    if (!this.level.quiet) this.#say(message);
  }

  detail(message: string): void {
    if (this.level.verbose) this.#say(message);
  }

  progress({ done, total, message = '' }: Progress): void {
    if (this.level.quiet || !process.stderr.isTTY || Date.now() - this.#drawnAt < REDRAW_MS) return;
    const filled = total ? Math.round((BAR_WIDTH * Math.min(done, total)) / total) : 0;
    const bar = total ? `[${'#'.repeat(filled).padEnd(BAR_WIDTH, '-')}] ${done}/${total}` : String(done);
    process.stderr.write(
      `\r${withoutControls(`${bar} ${message}`).slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`,
    );
    this.#drawnAt = Date.now();
  }

  clearProgress(): void {
    if (this.#drawnAt) process.stderr.write('\r\x1b[K');
    this.#drawnAt = 0;
  }

  #say(message: string): void {
    this.clearProgress();
    process.stderr.write(`${withoutControls(message)}\n`);
  }
}
