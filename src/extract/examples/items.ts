import {
  childElements,
  classesOf,
  closest,
  type ElementNode,
  findAll,
  isElement,
  readableText,
} from '../../dom/index.js';
import { holds, rankedClasses } from '../../select/index.js';
import { isInFrame } from './rules.js';
import type { Spot } from './spots.js';

/** The items of a list, and where in one of them each field's first example stands. */
export interface List {
  items: ElementNode[];
  item: ElementNode;
  fields: { spots: Spot[]; isInSequel: boolean }[];
}

const MAX_STARTS = 12;

const isWithin = (outer: ElementNode | undefined, inner: ElementNode): boolean =>
  outer !== undefined && (outer === inner || holds(outer, inner));

function pathOf(element: ElementNode): string {
  return element.parent ? `${pathOf(element.parent)}/${element.name}` : '';
}

/** The class that an element shares with most of its kind. */
function keyClass(element: ElementNode, kind: ElementNode[]): string | undefined {
  const { lasting, others } = rankedClasses(element);
  const count = (name: string): number => kind.filter((other) => classesOf(other).includes(name)).length;
  return [...lasting, ...others].filter((name) => count(name) > 1).sort((a, b) => count(b) - count(a))[0];
}

/** The elements that are built like this one and lie as it does, though perhaps in another row or section. */
function peersOf(element: ElementNode, root: ElementNode): ElementNode[] {
  const path = pathOf(element);
  let peers = findAll(root, (other) => other.name === element.name && pathOf(other) === path);
  const own = keyClass(element, peers);
  if (own) return peers.filter((other) => classesOf(other).includes(own));
  if (rankedClasses(element).lasting.length > 0) return [element];
  peers = peers.filter((other) => rankedClasses(other).lasting.length === 0);
  // Without a class, an element is known by the nearest one around it.
  const classed = (inner: ElementNode): string | undefined => {
    const outer = closest(inner, (above) => rankedClasses(above).lasting.length > 0);
    return outer && rankedClasses(outer).lasting[0];
  };
  return peers.filter((other) => classed(other) === classed(element));
}

/** Widens items to the largest elements that still hold one each. */
function widen(items: ElementNode[]): ElementNode[] {
  const parents = items.map(({ parent }) => parent).filter(isElement);
  return new Set(parents).size === items.length && parents.every(({ parent }) => parent?.parent)
    ? widen(parents)
    : items;
}

/** The sibling that carries an item on, as a `<dd>` does its `<dt>`. */
export function sequelOf(item: ElementNode, items: ElementNode[]): ElementNode | undefined {
  const siblings = item.parent ? childElements(item.parent) : [];
  const next = siblings[siblings.indexOf(item) + 1];
  return next && !items.includes(next) ? next : undefined;
}

function listAround(start: ElementNode, root: ElementNode, examples: Spot[][][]): List | undefined {
  for (let element: ElementNode | null = start; element?.parent?.parent; element = element.parent) {
    const items = widen(peersOf(element, root));
    const item = items.find((each) => isWithin(each, start));
    if (!item || items.length < 2) continue;
    const sequel = sequelOf(item, items);
    const fields = examples.map(([first = []]) => {
      const inside = first.filter((spot) => isWithin(item, spot.element));
      return inside.length > 0
        ? { spots: inside, isInSequel: false }
        : { spots: first.filter((spot) => isWithin(sequel, spot.element)), isInSequel: true };
    });
    const isElsewhere = (spots: Spot[], isInSequel: boolean): boolean =>
      items.some(
        (other) =>
          other !== item && spots.some((spot) => isWithin(isInSequel ? sequelOf(other, items) : other, spot.element)),
      );
    const fits = fields.every(
      ({ spots, isInSequel }, index) =>
        spots.length > 0 && examples[index]?.slice(1).every((later) => isElsewhere(later, isInSequel)),
    );
    if (fits) return { items, item, fields };
  }
  return undefined;
}

/** Finds the lists of which one item holds the first example of every field, and other items the later ones. */
export function findLists(root: ElementNode, examples: Spot[][][]): List[] {
  const [starts = []] = examples.map(([first = []]) => first).sort((a, b) => a.length - b.length);
  const isWhole = ({ element, value }: Spot): boolean => readableText(element) === value;
  const wholeFields = ({ fields }: List): number => fields.filter(({ spots }) => spots.some(isWhole)).length;
  // A menu repeats an item's name, and so does a list of its variants, with words around it.
  return starts
    .toSorted((a, b) => Number(isWhole(b)) - Number(isWhole(a)))
    .slice(0, MAX_STARTS)
    .flatMap(({ element }) => listAround(element, root, examples) ?? [])
    .sort(
      (a, b) =>
        Number(isInFrame(a.item)) - Number(isInFrame(b.item)) ||
        wholeFields(b) - wholeFields(a) ||
        b.items.length - a.items.length,
    );
}
