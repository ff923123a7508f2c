import {
  append,
  childElements,
  createElement,
  type DomNode,
  type ElementNode,
  objectList,
  removeAll,
  textContent,
} from '../../dom/index.js';
import type { Rule, WorkingPage } from './page.js';
import { findNear, hasText } from './search.js';

const TYPES: Record<string, string | undefined> = {
  'lower-alpha': 'a',
  'lower-latin': 'a',
  'upper-alpha': 'A',
  'upper-latin': 'A',
  'lower-roman': 'i',
  'upper-roman': 'I',
};
const WORD_LEVEL = /mso-list\s*:\s*l\d+ level(\d)/;

interface Entry {
  item: ElementNode;
  /** Only its order among the others counts. */
  level: number;
  tag: string;
  value?: string;
}

/** Builds nested lists from items that only state their depth. */
function nest(entries: Entry[], attributes: ElementNode['attributes']): ElementNode {
  const root = createElement('div');
  const open: { list: ElementNode; level: number }[] = [];
  for (const { item, level, tag, value } of entries) {
    const isOver = (top = open.at(-1)): boolean =>
      top !== undefined && (top.level > level || (top.level === level && top.list.name !== tag));
    while (isOver()) open.pop();
    let top = open.at(-1);
    if (!top || top.level < level) {
      const list = createElement(tag, root.children.length === 0 ? attributes : {});
      const holder = top?.list.children.at(-1);
      append(holder?.kind === 'element' ? holder : root, list);
      top = { list, level };
      open.push(top);
    }
    // Without the attributes that gave its depth, the item is not nested a second time.
    append(top.list, createElement('li', { id: item.attributes.id, value }, item.children.splice(0)));
  }
  return root;
}

function statedLevel({ attributes }: ElementNode): string | undefined {
  const { class: names, style } = attributes;
  return (
    attributes['data-indent'] ??
    attributes['data-level'] ??
    attributes['aria-level'] ??
    attributes['data-aria-level'] ??
    (names ? /(?:(?:indent|depth|level)[-_]?|lst-kix_\w+-)(\d)(?:\s|$)/i.exec(names)?.[1] : undefined) ??
    (style ? /margin-left\s*:\s*([\d.]+)/.exec(style)?.[1] : undefined)
  );
}

const levelOf = (element: ElementNode): number => Number(statedLevel(element)) || 0;

const statesDepth = (node: DomNode): boolean =>
  node.kind === 'element' && (statedLevel(node) ?? node.attributes['data-list']) !== undefined;

/** Word writes a list as paragraphs, each with its level in its style and its bullet as text. */
function fromWordParagraphs(first: ElementNode, page: WorkingPage): ElementNode {
  const entries: Entry[] = [];
  for (let item = page.siblings.nodeAt(first, 0); item?.kind === 'element'; item = page.siblings.nodeAt(item, 1)) {
    const level = WORD_LEVEL.exec(item.attributes.style ?? '')?.[1];
    if (!level) break;
    const bullet = findNear(
      item,
      (part) =>
        /mso-list\s*:\s*ignore/i.test(part.attributes.style ?? '') ||
        (part === item.children[0] && /^(?:[^\p{L}\d\s]|o|\d+[.)])\u00a0/u.test(textContent(part))),
    );
    const sign = bullet ? textContent(bullet).trim() : '';
    const value = /^(\d+)[.)]$/.exec(sign)?.[1];
    // A letter or a number such as 2.1 stays, since the text may refer to it.
    if (bullet && (value || sign.length <= 1)) removeAll([bullet]);
    item.attributes = { id: item.attributes.id };
    entries.push({ item, level: Number(level), tag: value ? 'ol' : 'ul', value });
  }
  return nest(entries, {});
}

const isList = (node: DomNode | undefined): node is ElementNode =>
  node?.kind === 'element' && (node.name === 'ul' || node.name === 'ol' || node.attributes.role === 'list');

/** A list and those straight after it. Some editors start a new list wherever the depth changes. */
function runOfLists(first: ElementNode, page: WorkingPage): ElementNode[] {
  const previous = page.siblings.nodeAt(first, -1);
  if (isList(previous) && (statesDepth(previous) || previous.children.some(statesDepth))) return [first];
  const lists = [first];
  for (let next = page.siblings.nodeAt(first, 1); isList(next); next = page.siblings.nodeAt(next, 1)) lists.push(next);
  return lists;
}

function entriesOf(list: ElementNode): Entry[] {
  return childElements(list).map((item, index) => {
    const value = item.attributes.value ?? (index === 0 ? list.attributes.start : undefined);
    const kind = item.attributes['data-list'];
    const tag = (kind ? kind === 'ordered' : list.name === 'ol') ? 'ol' : 'ul';
    return { item, level: levelOf(item) || levelOf(list), tag, value };
  });
}

const isItem = ({ item: { name, attributes } }: Entry): boolean =>
  (name === 'li' || attributes.role === 'listitem') && attributes.hidden === undefined;

/** Editors save a nested list as a flat one, and a style may count a list in letters. */
export const recogniseList: Rule = (element, page) => {
  const { name, attributes } = element;
  if (name === 'p') return WORD_LEVEL.test(attributes.style ?? '') ? fromWordParagraphs(element, page) : undefined;
  const first = isList(element) ? element.children.find((child) => child.kind === 'element') : undefined;
  if (first?.kind !== 'element') return undefined;
  if (name === 'ol' || attributes.style) {
    const type = TYPES[page.styles.flowOf(first).listStyle ?? page.styles.flowOf(element).listStyle ?? ''];
    if (type) Object.assign(element, { name: 'ol', attributes: { ...attributes, type } });
  }
  if (!statesDepth(element) && !element.children.some(statesDepth)) return undefined;
  const run = runOfLists(element, page);
  const all = run.flatMap(entriesOf);
  const isFlat = ({ item, level }: Entry): boolean =>
    item.attributes['data-list'] === undefined && level === all[0]?.level;
  if (all.every(isFlat) || !all.every(isItem)) return undefined;
  if (run.some(({ children }) => children.some((child) => child.kind === 'text' && hasText(child)))) return undefined;
  for (const list of run) list.children = objectList();
  // A depth that stayed on the list would have it nested again.
  return nest(all, { id: attributes.id, type: element.attributes.type });
};
