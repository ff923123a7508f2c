import { type ElementNode, find, isElement, isHeading, nameSet } from '../../dom/index.js';
import type { Layout, Spot } from './layout.js';
import { valueTypeOf } from './vocabulary.js';

/** Which of several look-alike cards, rows or links an element belongs to. */
export interface Identity {
  /** The text that tells its item from the others: a product's name, a row's label. */
  key: string;
  /** `label` names a fact, `record` names a thing, and `own` is the element's own text. */
  role: 'label' | 'record' | 'own';
  /** The first texts of the item. */
  texts: string[];
}

const ITEM_TAGS = nameSet('li tr article');
/** Side by side, these are parts of one thing more often than they are a list of things. */
const PART_TAGS = nameSet('td th dd dt p span b strong em small input img code');
const MAX_ITEM_SIZE = 800;

function outline({ name, children }: ElementNode): string {
  let text = name;
  for (let index = 0; index < children.length && index < 12; index++) {
    const child = children[index];
    if (child?.kind === 'element') text += ` ${child.name}`;
  }
  return text;
}

const firstClass = ({ attributes }: ElementNode): string | undefined => attributes.class?.trim().split(' ', 1)[0];

function isAlike(a: ElementNode, b: ElementNode): boolean {
  if (a.name !== b.name) return false;
  if (ITEM_TAGS.has(a.name)) return a.name !== 'tr' || outline(a).includes('td') === outline(b).includes('td');
  const name = firstClass(a);
  return name === firstClass(b) && (name !== undefined || outline(a) === outline(b));
}

/** The nearest siblings that look like an element, at most `reach` on each side. */
export function peersOf(spot: Spot, reach: number): Spot[] {
  const peers: Spot[] = [];
  for (const side of ['previous', 'next'] as const) {
    for (let other = spot[side], steps = 0; other && steps < reach; other = other[side], steps++) {
      if (other.size > 0 && isAlike(spot.node, other.node)) peers.push(other);
    }
  }
  return peers;
}

/** Two cards make a series only if they are built exactly alike. */
const isCopy = (a: Spot, b: Spot | undefined): boolean =>
  b !== undefined &&
  a.to - a.from >= 3 &&
  a.to - a.from === b.to - b.from &&
  firstClass(a.node) !== undefined &&
  outline(a.node) === outline(b.node) &&
  outline(a.node).split(' ').length > 3;

function nearestItem(start: Spot): Spot | undefined {
  for (let spot: Spot | undefined = start, steps = 0; spot && steps < 8; spot = spot.parent, steps++) {
    if (spot.size > MAX_ITEM_SIZE) return undefined;
    if (spot.size === 0 || (PART_TAGS.has(spot.node.name) && spot.to - spot.from !== 2)) continue;
    const peers = peersOf(spot, 3);
    if (peers.length >= (ITEM_TAGS.has(spot.node.name) || isCopy(spot, peers[0]) ? 1 : 2)) return spot;
  }
  return undefined;
}

/** The element or nearest ancestor that is one of a series. A bare line in a card's list belongs to the card. */
export function itemOf(start: Spot): Spot | undefined {
  const item = nearestItem(start);
  const isBareLine = item?.parent && item.to - item.from === 1 && !item.node.children.some(isElement);
  const card = isBareLine && item.node.name === 'li' && item.parent ? nearestItem(item.parent) : undefined;
  return card && find(card.node, isHeading) ? card : item;
}

/** In a row such as "Open 14 Close 15", the index of the label that goes with a run of text. */
function labelInRow(texts: string[], at: number): number | undefined {
  const alternates = texts.every((text, index) => /\d/.test(text) === (index % 2 === 1));
  return texts.length >= 4 && texts.length % 2 === 0 && alternates ? at - (at % 2) : undefined;
}

function isTitled(owner: Spot | undefined, item: Spot, test: (element: ElementNode) => boolean): boolean {
  for (let spot = owner; spot && spot !== item; spot = spot.parent) if (test(spot.node)) return true;
  return false;
}

/** The place, among an item's first texts, of the one that names it. */
function keyIndex(layout: Layout, item: Spot, texts: string[]): number | undefined {
  const [peer] = peersOf(item, 3);
  const shared = peer ? layout.runsOf(peer, 12) : [];
  const wordy = [...texts.keys()].filter((index) => {
    const text = texts[index] ?? '';
    return /\p{L}{2}|\p{Lo}/u.test(text) && !shared.includes(text) && !valueTypeOf(text.replace(/:.*/, ''));
  });
  // A row of figures is named by its first, such as its year.
  if (wordy.length === 0 && item.node.name === 'tr' && texts.length > 1) return 0;
  if (texts.length <= 2 && !isTitled(layout.owners[item.from], item, isHeading)) return wordy[0];
  const within = (test: (element: ElementNode) => boolean) =>
    wordy.find((index) => isTitled(layout.owners[item.from + index], item, test));
  return (
    within((element) => isHeading(element) || element.name === 'th' || element.name === 'dt') ??
    within(({ name }) => name === 'a') ??
    wordy[0]
  );
}

/** Whether a row's table starts with a row of headers. */
function hasHeader({ owners }: Layout, row: Spot): boolean {
  const from = row.parent?.parent?.from ?? 0;
  return [from, from + 1].every((run) => owners[run]?.node.name === 'th');
}

export function identityOf(layout: Layout, spot: Spot, item = itemOf(spot)): Identity | undefined {
  if (!item) return undefined;
  const texts = layout.runsOf(item, 12);
  const isCell = item.node.name === 'tr' && spot.to - spot.from === 1 && !hasHeader(layout, item);
  const label = isCell ? labelInRow(texts, spot.from - item.from) : undefined;
  if (label !== undefined) {
    const role = spot.from === item.from + label ? 'own' : 'label';
    return { key: texts[label] ?? '', role, texts: texts.slice(label, label + 2) };
  }
  const index = keyIndex(layout, item, texts);
  if (index === undefined) return undefined;
  const run = item.from + index;
  const isNamed = isTitled(layout.owners[run], item, (element) => element.name === 'a' || isHeading(element));
  const isFigure = texts.length === 2 && item.node.name !== 'a' && /^h[3-6]$/.test(layout.owners[run]?.node.name ?? '');
  const role =
    run >= spot.from && run < spot.to
      ? 'own'
      : texts.length <= (item.node.name === 'tr' ? 2 : 3) && (!isNamed || isFigure)
        ? 'label'
        : 'record';
  const text = texts[index] ?? '';
  // In "Prep time: 10 min" or "3 bedrooms", the value is no part of the name.
  const key =
    isNamed || texts.length > 2 || item.node.name === 'tr' || item.node.name === 'a'
      ? text
      : text.replace(/:.*|^[\d.,]+\s/, '');
  return { key, role, texts };
}
