import { squash } from '../core/index.js';
import { attributeOf, type ElementNode, findAll, hasClass, readableText, UNREAD_TAGS } from '../dom/index.js';

/** All that is given must hold. */
export interface Filter {
  tag?: string | string[];
  /** `true` asks only that the attribute is there. For `class`, a string is one or more of the classes. */
  attributes?: Record<string, string | RegExp | boolean>;
  /** The whole text, or a pattern to find in it. */
  text?: string | RegExp;
}

export interface TextOptions {
  /** Match a part of the text too. */
  partial?: boolean;
  caseSensitive?: boolean;
}

function hasAttribute(node: ElementNode, name: string, wanted: string | RegExp | boolean): boolean {
  const value = attributeOf(node, name);
  if (typeof wanted === 'boolean' || value === undefined) return wanted === (value !== undefined);
  if (wanted instanceof RegExp) return value.search(wanted) >= 0;
  return name === 'class'
    ? squash(wanted)
        .split(' ')
        .every((one) => hasClass(node, one))
    : value === wanted;
}

export function textTest(
  wanted: string | RegExp,
  { partial, caseSensitive }: TextOptions = {},
): (text: string) => boolean {
  if (wanted instanceof RegExp) return (text) => text.search(wanted) >= 0;
  const fold = (text: string): string => (caseSensitive ? text : text.toLowerCase());
  const sought = fold(squash(wanted));
  return (text) => (partial ? fold(text).includes(sought) : fold(text) === sought);
}

export function findMatching(scope: ElementNode, { tag, attributes = {}, text }: Filter): ElementNode[] {
  const tags = tag === undefined ? undefined : [tag].flat().map((name) => name.toLowerCase());
  const wanted = Object.entries(attributes);
  const hasText = text === undefined ? undefined : textTest(text);
  return findAll(
    scope,
    (node) =>
      (tags?.includes(node.name.toLowerCase()) ?? true) &&
      wanted.every(([name, value]) => hasAttribute(node, name, value)) &&
      (hasText?.(readableText(node)) ?? true),
  );
}

/** The innermost elements whose text passes: every ancestor holds that text too. */
export function findInnermost(scope: ElementNode, passes: (text: string) => boolean): ElementNode[] {
  const found: ElementNode[] = [];
  function visit(node: ElementNode): void {
    const before = found.length;
    for (const child of node.children) if (child.kind === 'element' && !UNREAD_TAGS.has(child.name)) visit(child);
    if (found.length === before && node !== scope && passes(readableText(node))) found.push(node);
  }
  visit(scope);
  return found;
}
