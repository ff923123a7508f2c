import { type Failure, formatBytes, SitesiftError } from '../core/index.js';
import type { Outcome } from '../operations/index.js';
import type { Listener } from './events.js';

/** All that one call said. */
export interface Result<Item> extends Outcome {
  items: Item[];
  /** Empty unless the call wanted it. */
  text: string;
  failures: Failure[];
  warnings: string[];
}

const MAX_CHARACTERS = 128 * 1024 * 1024;

/** Near enough, and far cheaper than writing the JSON. */
function sizeOf(value: unknown): number {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return 8;
  return Object.values(value).reduce<number>((sum, part) => sum + sizeOf(part), 16);
}

/** Gathers the events of a call in memory, up to a limit. */
export class Collector<Item> {
  readonly #gathered = { items: [] as Item[], text: '', failures: [] as Failure[], warnings: [] as string[] };
  #size = 0;

  readonly listen: Listener = (event) => {
    const gathered = this.#gathered;
    if (event.kind === 'failure') gathered.failures.push(event.failure);
    if (event.kind === 'warning') gathered.warnings.push(event.message);
    if (event.kind !== 'item') return;
    this.#size += sizeOf(event);
    if (this.#size > MAX_CHARACTERS) {
      const message = `The results pass ${formatBytes(MAX_CHARACTERS)}. Ask for fewer pages, or run it as a job.`;
      throw new SitesiftError('RESULT_TOO_LARGE', message);
    }
    gathered.items.push(event.item as Item);
    gathered.text += event.text ?? '';
  };

  resultOf(outcome: Outcome): Result<Item> {
    return { ...outcome, ...this.#gathered };
  }
}
