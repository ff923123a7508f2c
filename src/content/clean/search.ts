import { isBlank } from '../../core/index.js';
import type { DomNode, ElementNode } from '../../dom/index.js';
import { isBlock } from '../../markdown/index.js';
import type { Siblings } from './siblings.js';

// Rules run on every element. Searching all that is below each one would cost the page's size times its depth.

/** The first element that passes the test, at most `depth` levels below `root`. */
export function findNear(
  root: ElementNode,
  test: (element: ElementNode) => boolean,
  depth = 5,
): ElementNode | undefined {
  const { children } = root;
  for (let at = 0; depth > 0 && at < children.length; at++) {
    const child = children[at] as DomNode;
    const found = child.kind === 'element' && (test(child) ? child : findNear(child, test, depth - 1));
    if (found) return found;
  }
  return undefined;
}

export const hasText = (node: DomNode): boolean =>
  node.kind === 'element' ? node.children.some(hasText) : !isBlank(node.text);

/** Whether an element has text outside the elements that `skips` names. */
export const hasOtherText = (root: ElementNode, skips: (element: ElementNode) => boolean): boolean =>
  root.children.some((node) =>
    node.kind === 'element' ? !skips(node) && hasOtherText(node, skips) : !isBlank(node.text),
  );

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

/** Only the letters and digits of a text, by which two writings of it can be compared. */
export const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '');

/** An element's class and id, with `camelCase` and `snake_case` written as `kebab-case`. */
export const namesOf = ({ attributes }: ElementNode): string =>
  `${attributes.class ?? ''} ${attributes.id ?? ''}`.replace(/(?<=[a-z])(?=[A-Z])|_+/g, '-').toLowerCase();

/** The nearest text before or after an inline element, within its block. It is empty at the block's edge. */
export function textBeside(element: ElementNode, step: 1 | -1, siblings: Siblings): string {
  for (let inner: ElementNode | null = element, climbed = 0; inner && climbed < 4; inner = inner.parent, climbed++) {
    if (inner !== element && isBlock(inner)) break;
    for (let offset = step; Math.abs(offset) <= 3; offset += step) {
      const node = siblings.nodeAt(inner, offset);
      if (!node) break;
      if (node.kind !== 'element') return node.text;
      if (isBlock(node) || node.name === 'br' || node.name === 'button') return '';
      const text = shortText(node, 300);
      if (text !== '') return text ?? '';
    }
  }
  return '';
}
