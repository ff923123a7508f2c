import { Token } from 'parse5';
import type { ElementNode } from './nodes.js';
import { Tokenizer } from './tokenizer.js';
import { TreeBuilder } from './tree-builder.js';

/**
 * Builds the tree that a browser with scripts turned off would build, except that nothing left open in a `<noscript>`
 * outlasts it. Returns the `#document` node.
 */
export function parseHtml(source: string): ElementNode {
  const builder = new TreeBuilder();
  new Tokenizer(source, builder).run();
  builder.onEof({ type: Token.TokenType.EOF, location: null });
  return builder.document;
}
