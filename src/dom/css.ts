import { compile, type Options } from 'css-select';
import { messageOf } from '../core/index.js';
import { createPositions } from './css-positions.js';
import { type Alternative, splitSelector } from './css-syntax.js';
import type { DomNode, ElementNode } from './nodes.js';
import { selectorError } from './selector-error.js';
import { findAll, textContent } from './walk.js';

/** An attribute by name, in any case: SVG keeps capitals in names such as `viewBox`. */
export function attributeOf({ attributes, namespace }: ElementNode, name: string): string | undefined {
  if (Object.hasOwn(attributes, name)) return attributes[name];
  const lower = name.toLowerCase();
  if (namespace === 'html' && lower === name) return undefined;
  return Object.entries(attributes).find(([key]) => key.toLowerCase() === lower)?.[1];
}

const adapter: NonNullable<Options<DomNode, ElementNode>['adapter']> = {
  isTag: (node): node is ElementNode => node.kind === 'element' && node.name[0] !== '#',
  getAttributeValue: attributeOf,
  hasAttrib: (element, name) => attributeOf(element, name) !== undefined,
  getChildren: (node) => (node.kind === 'element' ? node.children : []),
  getName: (element) => (element.namespace === 'html' ? element.name : element.name.toLowerCase()),
  getParent: (element) => element.parent,
  getSiblings: (node) => node.parent?.children ?? [node],
  getText: textContent,
  removeSubsets: (nodes) => nodes,
};

function isKnown(pseudoClass: string): boolean {
  try {
    return Boolean(compile<DomNode, ElementNode>(pseudoClass, { adapter }));
  } catch {
    return false;
  }
}

/** Checks a selector, which may end in `::text` or `::attr(name)`, and splits it at its commas. */
export const parseSelector = (selector: string): Alternative[] => splitSelector(selector, isKnown);

/** Compiles checked CSS. `:scope` stands for `scope`. */
export function compileChecked(css: string, scope?: ElementNode): (element: ElementNode) => boolean {
  const { previous, pseudos } = createPositions();
  try {
    return compile<DomNode, ElementNode>(css, {
      adapter: { ...adapter, prevElementSibling: (node) => (node.kind === 'element' ? previous(node) : null) },
      pseudos: /\sof\s/i.test(css) ? undefined : pseudos,
      relativeSelector: false,
      context: scope,
    });
  } catch (cause) {
    throw selectorError('CSS selector', css, 0, messageOf(cause));
  }
}

/** Compiles a CSS selector into a test. The test caches what it learns, so use it on one unchanging tree. */
export function compileSelector(selector: string): (element: ElementNode) => boolean {
  if (parseSelector(selector).some(({ projection }) => projection))
    throw selectorError(
      'CSS selector',
      selector,
      selector.indexOf('::'),
      'only elements can be selected here, so remove "::"',
    );
  return compileChecked(selector);
}

export const selectAll = (root: ElementNode, selector: string): ElementNode[] =>
  findAll(root, compileSelector(selector));
