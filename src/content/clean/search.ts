import { isBlank } from '../../core/index.js';
import type { DomNode, ElementNode } from '../../dom/index.js';

// Rules run on every element. Searching all that is below each one would cost the page's size times its depth.

/** The first element that passes the test, at most `depth` levels below `root`. */
export function findNear(
  root: ElementNode,
  test: (element: ElementNode) => boolean,
  depth = 5,
): ElementNode | undefined {
  for (const child of depth > 0 ? root.children : []) {
    const found = child.kind === 'element' && (test(child) ? child : findNear(child, test, depth - 1));
    if (found) return found;
  }
  return undefined;
}

export const hasText = (node: DomNode): boolean =>
  node.kind === 'element' ? node.children.some(hasText) : !isBlank(node.text);

/** An element's text with its white space collapsed, or undefined as soon as that proves longer than `most`. */
export function shortText(
  root: ElementNode,
  most: number,
  skips?: (element: ElementNode) => boolean,
): string | undefined {
  let text = '';
  const read = (node: DomNode): boolean => {
    if (node.kind === 'element') return skips?.(node) || node.children.every(read);
    text = (text + node.text.slice(0, most * 20)).replace(/\s+/g, ' ');
    return text.length <= most + 2;
  };
  return root.children.every(read) ? text.trim() : undefined;
}
