import { USABLE_SCORE } from '../../content/index.js';
import type { Document } from '../../core/index.js';
import {
  compileSelector,
  createElement,
  type DomNode,
  ElementNode,
  find,
  findOutermost,
  innerHtml,
  parseHtml,
  readableText,
  selectAll,
  TextNode,
} from '../../dom/index.js';
import type { ReaderPage } from './site-reader.js';

/** A page as readers see it. It is parsed at most once. */
export class SitePage implements ReaderPage {
  #tree?: ElementNode;

  constructor(
    readonly source: string,
    private readonly general?: Document,
    tree?: ElementNode,
  ) {
    this.#tree = tree;
  }

  get markdown(): string {
    return this.general?.markdown ?? '';
  }

  /** The general path found a wall, or next to nothing. */
  get isWalled(): boolean {
    return (this.general?.quality.score ?? 0) < USABLE_SCORE;
  }

  get isJson(): boolean {
    return /^\s*[[{]/.test(this.source);
  }

  get tree(): ElementNode {
    this.#tree ??= parseHtml(this.source);
    return this.#tree;
  }

  select(css: string): ReturnType<ReaderPage['select']> {
    return selectAll(this.tree, css).map((element) => ({
      text: readableText(element),
      html: innerHtml(element),
      attributes: { ...element.attributes },
    }));
  }
}

type Root = ElementNode | undefined;

export const first = (root: Root, css: string): ElementNode | undefined => root && find(root, compileSelector(css));

/** The matches that lie inside no other match. */
export const outermost = (root: Root, css: string): ElementNode[] =>
  root ? findOutermost(root, compileSelector(css)) : [];

export function textAt(root: Root, css: string): string | undefined {
  const element = first(root, css);
  return (element && readableText(element)) || undefined;
}

export const attributeAt = (root: Root, css: string, name: string): string | undefined =>
  first(root, css)?.attributes[name];

/** What to put in an element's place: nodes, none, or undefined for a copy of it. */
export type Change = (element: ElementNode, copyChildren: () => DomNode[]) => (DomNode | string)[] | undefined;

/** Copies an element, since the page's own tree must stay as it is. */
export function copyOf(root: ElementNode, change?: Change): ElementNode {
  const childrenOf = ({ children }: ElementNode): DomNode[] =>
    children.flatMap((child) => {
      if (child.kind !== 'element') return child.kind === 'text' ? new TextNode(child.text) : [];
      const changed = change?.(child, () => childrenOf(child));
      return changed?.map((node) => (typeof node === 'string' ? new TextNode(node) : node)) ?? copyOf(child, change);
    });
  const copy = new ElementNode(root.name, { ...root.attributes }, root.namespace);
  copy.children = childrenOf(root);
  for (const child of copy.children) child.parent = copy;
  return copy;
}

/** A copy without what a selector matches. */
export function without(root: Root, css: string): ElementNode | undefined {
  const matches = compileSelector(css);
  return root && copyOf(root, (element) => (matches(element) ? [] : undefined));
}

/** Several parts of a page as one. */
export const together = (elements: Root[]): ElementNode =>
  createElement(
    'div',
    {},
    elements.flatMap((element) => (element ? createElement('div', {}, [copyOf(element)]) : [])),
  );

/** A copy in which the line ends of the text are kept, for what a page shows with `white-space: pre-wrap`. */
export function withLineBreaks(root: ElementNode): ElementNode {
  const copy = copyOf(root);
  (function visit(element: ElementNode): void {
    if (element.name === 'pre') return;
    element.children = element.children.flatMap((child): DomNode[] => {
      if (child.kind === 'element') visit(child);
      if (child.kind !== 'text') return [child];
      return child.text
        .split('\n')
        .flatMap((line, at) => [...(at > 0 ? [createElement('br')] : []), new TextNode(line)]);
    });
    for (const child of element.children) child.parent = element;
  })(copy);
  return copy;
}
