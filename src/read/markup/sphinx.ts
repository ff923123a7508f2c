import type { Surroundings } from './surroundings.js';
import { callout } from './write.js';

/** Includes and nested blocks go no deeper, and add no more, so that a file cannot grow without bound. */
const MOST_DEPTH = 24;
const MOST_INCLUDED = 8_000_000;

/** How the text inside a directive is read: as reStructuredText or as MyST. */
export interface Syntax {
  blocks(lines: string[], page: SphinxPage): string;
  inline(text: string, page: SphinxPage): string;
}

/** What is known so far while one page of reStructuredText or MyST is read. */
export class SphinxPage {
  /** The addresses of named links, and the Markdown of substitutions, by their names in lower case. */
  readonly targets = new Map<string, string>();
  readonly substitutions = new Map<string, () => string>();
  /** The addresses of anonymous links, in order. */
  readonly anonymous: string[] = [];
  /** The ways of underlining a title, from the highest level down. */
  styles: string[] = [];
  /** That of the last heading. */
  level = 0;
  /** The language of a block of code that names none. */
  language = '';
  module = '';
  /** The class whose description is being read. */
  owner = '';
  /** The included file that is being read. */
  file?: string;
  readonly footnotes = { marks: 0, notes: 0 };
  readonly #missing = new Map<string, Set<string>>();
  #depth = 0;
  #room = MOST_INCLUDED;

  constructor(
    readonly syntaxes: { rst: Syntax; myst: Syntax },
    readonly surroundings?: Surroundings,
  ) {}

  /** Runs a step one level further in. Gives `otherwise` if that is too deep. */
  nested(step: () => string, otherwise: () => string, size = 0): string {
    if (this.#depth >= MOST_DEPTH || size > this.#room) return otherwise();
    this.#depth++;
    this.#room -= size;
    try {
      return step();
    } finally {
      this.#depth--;
    }
  }

  /** Records what is missing, and gives the note that stands in its place. */
  lacks(reason: string, what: string, shown: string): string {
    this.#missing.set(reason, (this.#missing.get(reason) ?? new Set<string>()).add(what));
    return callout('note', '', `${reason}: ${shown}.`);
  }

  get missing(): string[] {
    return [...this.#missing].map(([reason, all]) => {
      const more = all.size > 5 ? ` and ${all.size - 5} more` : '';
      return `${reason}: ${[...all].slice(0, 5).join(', ')}${more}.`;
    });
  }
}
