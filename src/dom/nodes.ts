export type Namespace = 'html' | 'svg' | 'math';
export type Attributes = Record<string, string | undefined>;
export type DomNode = ElementNode | TextNode | CommentNode;

/** An element. The document is one too, named `#document`, so that every node has the same kind of parent. */
export class ElementNode {
  readonly kind = 'element';
  parent: ElementNode | null = null;
  children = objectList<DomNode>();
  /** What a `<template>` holds. As in a browser, it is not among the children. */
  content: ElementNode | null;

  constructor(
    public name: string,
    public attributes: Attributes = {},
    readonly namespace: Namespace = 'html',
  ) {
    // Set here, V8 knows that it can change, and the first template costs no compiled code.
    this.content = null;
  }
}

export class TextNode {
  readonly kind = 'text';
  parent: ElementNode | null = null;

  constructor(public text: string) {}
}

export class CommentNode {
  readonly kind = 'comment';
  parent: ElementNode | null = null;

  constructor(public text: string) {}
}

const NO_OBJECTS: unknown[] = [null].slice(1);

/**
 * An empty array for a hot loop to fill with objects. V8 takes `[]` for an array of integers, and discards the
 * compiled loop on learning otherwise.
 */
export const objectList = <Item>(): Item[] => NO_OBJECTS.slice() as Item[];

export function append(parent: ElementNode, child: DomNode): void {
  child.parent = parent;
  // Most elements have one child, and pushing onto an empty array would reserve room for seventeen.
  const { children } = parent;
  if (children.length === 0) parent.children = [child];
  else children.push(child);
}

/** Replaces an element's children. V8 lays out a list from `flat` or `map` differently, which would slow every walk. */
export function setChildren(parent: ElementNode, nodes: DomNode[]): void {
  parent.children = objectList();
  for (const node of nodes) append(parent, node);
}

/** Builds an element. Strings become text. */
export function createElement(
  name: string,
  attributes: Attributes = {},
  children: (DomNode | string)[] = [],
): ElementNode {
  const element = new ElementNode(name, attributes);
  for (let at = 0; at < children.length; at++) {
    const child = children[at] as DomNode | string;
    append(element, typeof child === 'string' ? new TextNode(child) : child);
  }
  return element;
}

/** Takes the given nodes out of their parents, going through each parent once. */
export function removeAll(nodes: Iterable<DomNode>): void {
  const parents = new Set<ElementNode>();
  for (const node of nodes) {
    if (node.parent) parents.add(node.parent);
    node.parent = null;
  }
  for (const parent of parents) parent.children = parent.children.filter((child) => child.parent === parent);
}
