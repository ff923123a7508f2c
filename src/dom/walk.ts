import type { DomNode, ElementNode } from './nodes.js';

type Test = (element: ElementNode) => boolean;

export const isElement = (node: DomNode | null | undefined): node is ElementNode => node?.kind === 'element';

export const childElements = (parent: ElementNode): ElementNode[] => parent.children.filter(isElement);

/** Visits the elements below `root` in document order. Returning false skips an element's descendants. */
export function walk(root: ElementNode, visit: (element: ElementNode) => unknown): void {
  const { children } = root;
  for (let at = 0; at < children.length; at++) {
    const child = children[at] as DomNode;
    if (child.kind === 'element' && visit(child) !== false) walk(child, visit);
  }
}

/** The first element below `root` that passes the test. */
export function find(root: ElementNode, test: Test): ElementNode | undefined {
  const { children } = root;
  for (let at = 0; at < children.length; at++) {
    const child = children[at] as DomNode;
    if (child.kind !== 'element') continue;
    const found = test(child) ? child : find(child, test);
    if (found) return found;
  }
  return undefined;
}

export function findAll(root: ElementNode, test: Test): ElementNode[] {
  const found: ElementNode[] = [];
  walk(root, (element) => {
    if (test(element)) found.push(element);
  });
  return found;
}

/** The elements below `root` that pass the test, but none that is inside another. */
export function findOutermost(root: ElementNode, test: Test): ElementNode[] {
  const found: ElementNode[] = [];
  walk(root, (element) => !(test(element) && found.push(element)));
  return found;
}

/** The element itself or its nearest ancestor that passes the test, at most `reach` steps up. */
export function closest(start: ElementNode | null, test: Test, reach = Infinity): ElementNode | undefined {
  for (let element = start, steps = 0; element && steps <= reach; element = element.parent, steps++) {
    if (test(element)) return element;
  }
  return undefined;
}

export const named =
  (name: string): Test =>
  (element) =>
    element.name === name;

export function textContent(node: DomNode): string {
  if (node.kind !== 'element') return node.kind === 'text' ? node.text : '';
  let text = '';
  const { children } = node;
  for (let at = 0; at < children.length; at++) text += textContent(children[at] as DomNode);
  return text;
}

export const classesOf = (element: ElementNode): string[] => element.attributes.class?.match(/\S+/g) ?? [];

export const hasClass = (element: ElementNode, name: string): boolean =>
  element.attributes.class?.includes(name) === true && classesOf(element).includes(name);
