import { compile, type Options } from 'css-select';
import { messageOf, SitesiftError } from '../core/index.js';
import type { DomNode, ElementNode } from './nodes.js';
import { findAll, textContent } from './walk.js';

const adapter: NonNullable<Options<DomNode, ElementNode>['adapter']> = {
  isTag: (node): node is ElementNode => node.kind === 'element' && node.name[0] !== '#',
  getAttributeValue: (element, name) =>
    Object.hasOwn(element.attributes, name) ? element.attributes[name] : undefined,
  hasAttrib: (element, name) => Object.hasOwn(element.attributes, name),
  getChildren: (node) => (node.kind === 'element' ? node.children : []),
  getName: (element) => (element.namespace === 'html' ? element.name : element.name.toLowerCase()),
  getParent: (element) => element.parent,
  getSiblings: (node) => node.parent?.children ?? [node],
  getText: textContent,
  removeSubsets: (nodes) => nodes,
};

/** Compiles a CSS selector into a test. The test caches what it learns, so use it on one unchanging tree. */
export function compileSelector(selector: string): (element: ElementNode) => boolean {
  try {
    return compile<DomNode, ElementNode>(selector, { adapter, relativeSelector: false });
  } catch (cause) {
    throw new SitesiftError('INVALID_SELECTOR', `"${selector}" is not a valid CSS selector: ${messageOf(cause)}`, {
      cause,
    });
  }
}

export const selectAll = (root: ElementNode, selector: string): ElementNode[] =>
  findAll(root, compileSelector(selector));
