import { childElements, classesOf, type ElementNode, findAll } from '../dom/index.js';
import { documentOf } from './generate.js';

function likeness(a: string[], b: string[]): number {
  const [first, second] = [new Set(a), new Set(b)];
  const shared = [...first].filter((name) => second.has(name)).length;
  return first.size + second.size === 0 ? 1 : (2 * shared) / (first.size + second.size);
}

const classLikeness = (a: ElementNode, b: ElementNode): number =>
  likeness(...([a, b].map((node) => classesOf(node).map((name) => name.replace(/\d+/g, '0'))) as [string[], string[]]));

const childTags = (node: ElementNode): string[] => childElements(node).map(({ name }) => name);

/** Whether two elements hang from the same tags, with ancestors that look alike up to where they meet. */
function haveSameLineage(first: ElementNode, second: ElementNode): boolean {
  let [a, b] = [first.parent, second.parent];
  for (let steps = 0; a && b && a !== b; [a, b] = [a.parent, b.parent], steps++) {
    if (a.name !== b.name || (steps < 3 && a.attributes.class && b.attributes.class && classLikeness(a, b) === 0))
      return false;
  }
  return a === b;
}

function isSimilar(node: ElementNode, other: ElementNode): boolean {
  if (other.name !== node.name || !haveSameLineage(node, other)) return false;
  if (node.attributes.class && other.attributes.class) {
    return classLikeness(node, other) >= 0.5;
  }
  const isListed = node.parent === other.parent && /^(li|tr|option)$/.test(node.name);
  return (
    (isListed || !(node.attributes.class || other.attributes.class)) &&
    likeness(childTags(node), childTags(other)) >= 0.5
  );
}

/** The elements that play the same part as `node`, itself included, in document order. */
export const similarTo = (node: ElementNode): ElementNode[] =>
  findAll(documentOf(node), (other) => other === node || isSimilar(node, other));
