import type { Block } from './blocks.js';
import type { Section } from './split.js';
import { estimateTokens } from './tokens.js';

const DEFINITION = /^\[([^[\]\n]{1,200})\]:/gm;
const LABEL = /\[([^[\]\n]{1,200})\]/g;

const labelsIn = (text: string, pattern: RegExp): string[] =>
  Array.from(text.matchAll(pattern), ([, label = '']) => label.toLowerCase());

/** Some sections of a text, with the headings above them and the footnotes and link definitions that they use. */
export class Excerpt {
  /** The text's sections, without the definitions. */
  readonly sections: Section[];
  readonly kept = new Set<Section>();
  readonly #blocks = new Set<Block>();
  readonly #definitions = new Map<string, Block[]>();
  readonly #all: Block[];
  #tokens = 0;

  constructor(sections: Section[]) {
    this.#all = sections.flatMap(({ blocks }) => blocks);
    this.sections = sections.map((section) => ({ ...section, blocks: this.#withoutDefinitions(section.blocks) }));
  }

  #withoutDefinitions(blocks: Block[]): Block[] {
    let definition: Block[] | undefined;
    return blocks.filter((block) => {
      const labels = block.kind === 'text' && /^\[[^\]]+\]:/.test(block.text) ? labelsIn(block.text, DEFINITION) : [];
      if (!/^\s/.test(block.text)) definition = labels.length > 0 ? [] : undefined;
      definition?.push(block);
      for (const label of labels) this.#definitions.set(label, definition ?? []);
      return !definition;
    });
  }

  /** Adds a section, unless the excerpt would then be over `maxTokens`. */
  add(section: Section, maxTokens: number): boolean {
    const needed = new Set(section.blocks);
    for (let above = section.parent; above; above = above.parent) needed.add(above.blocks[0] as Block);
    const used = section.blocks.flatMap(({ kind, text }) => (kind === 'code' ? [] : labelsIn(text, LABEL)));
    for (const label of new Set(used)) for (const block of this.#definitions.get(label) ?? []) needed.add(block);

    const added = [...needed].filter((block) => !this.#blocks.has(block));
    const tokens = added.reduce((sum, { text }) => sum + estimateTokens(`${text}\n\n`), this.#tokens);
    if (tokens > maxTokens) return false;
    for (const block of added) this.#blocks.add(block);
    this.kept.add(section);
    this.#tokens = tokens;
    return true;
  }

  /** In the text's order. Neighbours that had no blank line between them still have none. */
  toString(): string {
    let text = '';
    let previous: Block | undefined;
    for (const block of this.#all) {
      const isKept = this.#blocks.has(block);
      const isTight = previous && block.start - previous.start - previous.text.length === 1;
      if (isKept) text += (text ? (isTight ? '\n' : '\n\n') : '') + block.text;
      previous = isKept ? block : undefined;
    }
    return text;
  }
}
