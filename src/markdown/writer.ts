import { type DomNode, type ElementNode, objectList, walk } from '../dom/index.js';
import { isBlock } from './constructs.js';
import { escapeLineStart, escapeUrl } from './inline/escape.js';
import { PLAIN, Run, type Style } from './inline/pieces.js';
import { renderInline } from './inline/render.js';

export interface MarkdownOptions {
  /** Replaces the address of each link or image. The result is written as it is: see `escapeUrl`. */
  address?: (url: string, kind: 'link' | 'image') => string;
  /**
   * Inline markup for an element id, which lets a fragment point into the Markdown. It is put at the start of the
   * paragraph, heading or cell that holds or follows the id, or in a paragraph of its own before code and formulas.
   */
  anchor?: (id: string) => string;
}

export interface Block {
  kind: 'paragraph' | 'bullets' | 'numbers' | 'other';
  text: string;
  /** The bullet, or what follows the number. Two lists in a row need different ones to stay apart. */
  marker?: string;
}

export type Handler = (element: ElementNode, writer: Writer) => void;

// Every level of a list or quote indents all that it holds, so unbounded depth would make the output quadratic.
const MAX_NESTING = 24;

export const joinBlocks = (blocks: Block[]): string => blocks.map((block) => block.text).join('\n\n');

/** Indents every line but the first, leaving empty lines empty. */
export const hang = (text: string, width: number): string => text.replace(/\n(?=[^\n])/g, `\n${' '.repeat(width)}`);

const escapeLines = (text: string): string =>
  text.includes('\n') ? text.replace(/[^\n]+/g, escapeLineStart).replaceAll('\n', '  \n') : escapeLineStart(text);

const asBlock: Handler = (element, writer) => writer.writeBlock(element);
const asInline: Handler = (element, writer) => writer.writeChildren(element);

/** Walks a clean tree, collecting blocks. What each element becomes is up to its handler. */
export class Writer {
  readonly run = new Run();
  style: Style = PLAIN;
  /** Inside a heading or a table cell, where Markdown allows no blocks and they become lines. */
  isFlat = false;
  #blocks = objectList<Block>();
  readonly #writesAnchors: boolean;
  #nesting = 0;
  #anchors = '';

  constructor(
    private readonly handlers: ReadonlyMap<string, Handler>,
    readonly options: MarkdownOptions,
  ) {
    this.#writesAnchors = options.anchor !== undefined;
  }

  get canNest(): boolean {
    return !this.isFlat && this.#nesting < MAX_NESTING;
  }

  get lastBlock(): Block | undefined {
    return this.#blocks.at(-1);
  }

  write(node: DomNode): void {
    if (node.kind === 'text') this.run.addText(node.text, this.style);
    else if (node.kind === 'element') {
      // Ended first, so that the paragraph before a block does not take the block's anchor.
      const isApart = isBlock(node);
      if (isApart) this.endParagraph();
      if (this.#writesAnchors) this.noteAnchor(node);
      (this.handlers.get(node.name) ?? (isApart ? asBlock : asInline))(node, this);
    }
  }

  writeChildren(element: ElementNode): void {
    const { children } = element;
    for (let at = 0; at < children.length; at++) this.write(children[at] as DomNode);
  }

  /** Writes an element's content apart from the text before and after it. */
  writeBlock(element: ElementNode): void {
    this.endParagraph();
    this.writeChildren(element);
    this.endParagraph();
  }

  withStyle(style: Style, write: () => void): void {
    const outer = this.style;
    this.style = style;
    write();
    this.style = outer;
  }

  /** Links what `write` produces, unless there is no address or it is inside a link already. */
  withLink(url: string | undefined, write: () => void): void {
    if (!url || this.style.link) write();
    else this.withStyle({ marks: this.style.marks, link: { url: this.address(url, 'link') } }, write);
  }

  address(url: string, kind: 'link' | 'image'): string {
    return this.options.address ? this.options.address(url, kind) : escapeUrl(url);
  }

  endParagraph(): void {
    if (this.isFlat) this.run.addBreak(this.style);
    else if (!this.run.isEmpty) {
      const text = escapeLines(renderInline(this.run.take()));
      this.#blocks.push({ kind: 'paragraph', text: this.#takeAnchors() + text });
    }
  }

  addBlock(block: Block): void {
    this.endParagraph();
    this.#blocks.push(block);
  }

  /** Adds a block that can hold no inline markup, such as code. */
  addVerbatim(text: string): void {
    this.endParagraph();
    if (this.#anchors) this.#blocks.push({ kind: 'paragraph', text: this.#takeAnchors() });
    this.#blocks.push({ kind: 'other', text });
  }

  /** Returns the blocks that `write` produces, for a container to indent. */
  captureBlocks(write: () => void): Block[] {
    this.endParagraph();
    const outer = this.#blocks;
    const captured = objectList<Block>();
    this.#blocks = captured;
    this.#nesting++;
    write();
    this.endParagraph();
    this.#nesting--;
    this.#blocks = outer;
    return captured;
  }

  /** Returns what `write` produces as one line. Only a cell can keep its breaks. */
  captureLine(place: 'cell' | 'title', write: () => void): string {
    this.endParagraph();
    this.isFlat = true;
    write();
    this.isFlat = false;
    const line = renderInline(this.run.take(), place === 'cell').replaceAll('\n', ' ');
    return line && this.#takeAnchors() + line;
  }

  /** Adds the anchors that no text followed. */
  flushAnchors(): void {
    if (this.#anchors) this.addBlock({ kind: 'paragraph', text: this.#takeAnchors() });
  }

  noteAnchor({ name, attributes }: ElementNode): void {
    const { anchor } = this.options;
    if (!anchor) return;
    if (attributes.id) this.#anchors += anchor(attributes.id);
    if (name === 'a' && attributes.name && attributes.name !== attributes.id) this.#anchors += anchor(attributes.name);
  }

  /** For handlers that take an element's text without writing its children. */
  noteAnchorsWithin(element: ElementNode): void {
    if (this.options.anchor) walk(element, (inner) => this.noteAnchor(inner));
  }

  #takeAnchors(): string {
    const anchors = this.#anchors;
    this.#anchors = '';
    return anchors;
  }
}
