import { abortedError } from '../core/index.js';
import { type AccessOptions, type Answer, kindOf } from '../read/index.js';
import type { Fetched, Task } from './events.js';

/** Each of these takes about a tenth of a second to convert. */
const PER_LOAD = { tags: 15_000, htmlBytes: 3_000_000, otherBytes: 250_000 };
const TAG_START = '<'.charCodeAt(0);

/** How much work a body is likely to be, where 1 is the most that a shared process should take on. */
function loadOf({ body, headers }: Pick<Answer, 'body' | 'headers'>): number {
  const kind = kindOf(body, headers['content-type'], '');
  // Even a small PDF or archive can unpack to anything.
  if (kind !== 'html') return body.length / PER_LOAD.otherBytes + Number(typeof kind !== 'string');
  let tags = 0;
  // Counting on past the limit would itself hold up the other pages.
  for (let at = body.indexOf(TAG_START); at >= 0 && tags < PER_LOAD.tags; at = body.indexOf(TAG_START, at + 1)) tags++;
  return tags / PER_LOAD.tags + body.length / PER_LOAD.htmlBytes;
}

/**
 * Lets a task move between processes without asking any site twice. It gives the answers that the last process got,
 * and stops the task with all that this one got, before any conversion, once they are too much to convert here.
 */
export class HandOver {
  /** Set once the task has been stopped for this. */
  fetched?: Fetched[];
  readonly #earlier: Fetched[];
  readonly #own: Fetched[] = [];
  #load = 0;

  constructor(
    private readonly task: Task,
    private readonly controller: AbortController,
  ) {
    this.#earlier = task.fetched ?? [];
  }

  readonly relay: AccessOptions['relay'] = async (key, ask) => {
    const index = this.#earlier.findIndex((one) => one.key === key);
    const [known] = index < 0 ? [] : this.#earlier.splice(index, 1);
    if (known) return known.answer;
    const startedAt = performance.now();
    const answer = await ask();
    if (this.task.handsOverAt === undefined) return answer;
    this.#load += loadOf(answer);
    this.#own.push({ key, answer: { ...answer, earlierMs: performance.now() - startedAt } });
    if (this.#load < this.task.handsOverAt) return answer;
    this.fetched = this.#own;
    this.controller.abort();
    throw abortedError(this.controller.signal);
  };
}
