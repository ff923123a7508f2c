import { TextNode } from '../nodes.js';
import type { QueryNode } from '../query.js';
import { Parser } from './parser.js';

/** Compiles XPath 1.0. A string, number or boolean result comes back as one text node that is in no tree. */
export function compileXPath(expression: string): (scope: QueryNode) => QueryNode[] {
  const { evaluate } = new Parser(expression).parse();
  return (node) => {
    const value = evaluate({ node, position: 1, size: 1 });
    return Array.isArray(value) ? value : [new TextNode(String(value))];
  };
}
