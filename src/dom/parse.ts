import { html, Parser, Token } from 'parse5';
import { LIMITS } from '../core/index.js';
import type { ElementNode } from './nodes.js';
import { createTreeAdapter, type Tree } from './tree-adapter.js';

// Each unclosed <b> or <font> is opened again in every later paragraph, so their number multiplies the tree.
const MAX_REOPENED = 100_000;

const endTag = (tagName: string): Token.TagToken => ({
  type: Token.TokenType.END_TAG,
  tagName,
  tagID: html.getTagID(tagName),
  selfClosing: false,
  ackSelfClosing: false,
  attrs: [],
  location: null,
});

/** The standard parser with a bounded depth: past the limit, a new element becomes its parent's sibling. */
class BoundedParser extends Parser<Tree> {
  /** Elements closed early, whose own end tags are still to come. */
  readonly #closedEarly: string[] = [];
  #reopened = 0;

  override onStartTag(token: Token.TagToken): void {
    const { current, stackTop } = this.openElements;
    if (current && stackTop >= LIMITS.elementDepth - 1) {
      const name = current.name.toLowerCase();
      super.onEndTag(endTag(name));
      this.#closedEarly.push(name);
    }
    super.onStartTag(token);
  }

  override onEndTag(token: Token.TagToken): void {
    if (this.#closedEarly.length > 0) {
      const { stackTop } = this.openElements;
      if (stackTop < LIMITS.elementDepth - 2) this.#closedEarly.length = 0;
      else if (stackTop < LIMITS.elementDepth - 1 && this.#closedEarly.at(-1) === token.tagName) {
        this.#closedEarly.pop();
        return;
      }
    }
    super.onEndTag(token);
  }

  override _reconstructActiveFormattingElements(): void {
    if (this.#reopened > MAX_REOPENED) return;
    const before = this.openElements.stackTop;
    super._reconstructActiveFormattingElements();
    this.#reopened += this.openElements.stackTop - before;
  }
}

/** Builds the tree that a browser with scripts turned off would build. Returns the `#document` node. */
export function parseHtml(source: string): ElementNode {
  return BoundedParser.parse<Tree>(source, { treeAdapter: createTreeAdapter(), scriptingEnabled: false });
}
