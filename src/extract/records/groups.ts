import {
  childElements,
  classesOf,
  closest,
  type ElementNode,
  isHeading,
  nameSet,
  readableText,
  UNREAD_TAGS,
  walk,
} from '../../dom/index.js';
import { rankedClasses } from '../../select/index.js';
import { looksLikePrice } from '../price/index.js';

const MIN_ITEMS = 3;
/** A menu, or the paragraphs of an article, scores less than this. */
const MIN_SCORE = 4;
const SAMPLE_SIZE = 24;
const MAX_LISTS = 6;
const NEVER_ITEMS = nameSet('script style template svg select option head br hr td th meta link input source noscript');
const CHROME_TAGS = nameSet('nav footer aside dialog');
const CHROME_NAME =
  /(?:^|[\s_-])(?:\w*nav(?:bar|igation)?|\w*menu|footer|sidebar|filters?|facets?|refinements?|breadcrumbs?|pagination|dropdown|drawer|flyout|cookie|consent|modal|popup|faqs?|accordion|site-header|masthead)(?:$|[\s_-])/i;
const SIDE_NAME = /carousel|slider|swiper|related|recommend|trending|popular|recent|testimonial/i;

/** An element's tag and leading class. Given counts, that is the class that most of its siblings share. */
export function signatureOf(element: ElementNode, counts?: Map<string, number>): string {
  const { lasting, others } = rankedClasses(element);
  const [name = ''] = [...lasting, ...others].sort((a, b) => (counts?.get(b) ?? 0) - (counts?.get(a) ?? 0));
  return `${element.name}.${lasting.includes(name) || (counts?.get(name) ?? 0) > 1 ? name : name.replace(/\d.*/, '')}`;
}

/** How much less likely the main list is to be inside this element. */
function discountOf(element: ElementNode): number {
  const { name, attributes } = element;
  if (name === 'body' || name === 'html' || name === 'main') return 1;
  const names = `${attributes.class ?? ''} ${attributes.id ?? ''} ${attributes.role ?? ''}`.replace(
    /([a-z])([A-Z])/g,
    '$1-$2',
  );
  const isHidden = attributes.hidden !== undefined || /display:\s*none/.test(attributes.style ?? '');
  if (CHROME_TAGS.has(name) || name === 'header') return 0.15;
  // In a table of data, the rows are the records, not what a cell lists.
  if (name === 'td' && childElements(element.parent ?? element).length > 2) return 0.3;
  // Layout classes such as "has-sidebar" name what is beside the content, so a name alone counts for less.
  return isHidden || CHROME_NAME.test(names) ? 0.4 : SIDE_NAME.test(names) ? 0.75 : 1;
}

export interface RankedList {
  items: ElementNode[];
  score: number;
  /** Whether it is in a menu, a footer or the like. */
  isAside: boolean;
}

interface Group {
  items: ElementNode[];
  discounts: number;
}

/** Two of anything else are more often the columns of a page than a list. */
export function isOffer(item: ElementNode): boolean {
  const { texts, links, hasImage } = contentsOf(item);
  return hasImage && links.size > 0 && links.size < 4 && [...texts].some(looksLikePrice);
}

/** Siblings that look alike, joined with those in look-alike parents, such as the other rows of a grid. */
function findGroups(tree: ElementNode): Group[] {
  const groups = new Map<string, Group & { hasSiblings: boolean }>();
  function visit(parent: ElementNode, lineage: string, depth: number, discount: number): void {
    const children = childElements(parent).filter(({ name }) => !NEVER_ITEMS.has(name) || name === 'td');
    const classCounts = new Map<string, number>();
    for (const name of children.flatMap(classesOf)) classCounts.set(name, (classCounts.get(name) ?? 0) + 1);
    for (const child of children) {
      const signature = signatureOf(child, classCounts);
      const key = `${depth} ${lineage} ${signature}`;
      const group = groups.get(key) ?? { items: [], discounts: 0, hasSiblings: false };
      const inner = Math.max(0.03, discount * discountOf(child));
      group.hasSiblings ||= child.name !== 'td' && group.items.at(-1)?.parent === parent;
      group.items.push(child);
      group.discounts += inner;
      groups.set(key, group);
      visit(child, `${lineage.split(' ').slice(-2).join(' ')} ${signature}`, depth + 1, inner);
    }
  }
  visit(tree, '', 0, 1);
  return [...groups.values()].filter(
    ({ items, hasSiblings }) => hasSiblings && (items.length >= MIN_ITEMS || items.every(isOffer)),
  );
}

function contentsOf(item: ElementNode) {
  const contents = {
    texts: new Set<string>(),
    links: new Set<string>(),
    parts: new Set<string>(),
    hasImage: false,
    headings: 0,
    elements: 0,
  };
  const note = (element: ElementNode): boolean => {
    if (
      UNREAD_TAGS.has(element.name) ||
      element.name === 'svg' ||
      element.name === 'select' ||
      ++contents.elements > 600
    )
      return false;
    const { href } = element.attributes;
    if (href && !/^(#|javascript:)/.test(href)) contents.links.add(href.replace(/[?#].*/, '') || href);
    contents.hasImage ||= element.name === 'img' || element.name === 'picture';
    if (isHeading(element)) contents.headings++;
    contents.parts.add(element.name);
    for (const child of element.children)
      if (child.kind === 'text' && child.text.trim()) contents.texts.add(child.text.trim());
    return true;
  };
  note(item);
  walk(item, note);
  return contents;
}

export const spread = <T>(all: T[], most: number): T[] =>
  all.filter((_one, index) => index % Math.ceil(all.length / most) === 0);

const isOnlyLinks = ({ texts, links, hasImage }: ReturnType<typeof contentsOf>): boolean =>
  !hasImage && texts.size < 1.3 * links.size;

/** Records are many, alike in build, different in content, and each about one thing. */
function scoreOf({ items, discounts }: Group): number {
  const sample = spread(items, SAMPLE_SIZE).map(contentsOf);
  const uses = new Map<string, number>();
  for (const { texts, links, parts } of sample)
    for (const key of [...texts, ...links, ...[...parts].map((name) => `<${name}`)])
      uses.set(key, (uses.get(key) ?? 0) + 1);
  const isOwn = (key: string): boolean => (uses.get(key) ?? 0) <= Math.max(1, sample.length / 4);
  const usualParts = [...uses].filter(([key, count]) => key[0] === '<' && count > sample.length / 2).length;

  let likenessOfAll = 0;
  const worths = sample.map(({ texts, links, parts, hasImage, headings }) => {
    const ownLength = [...texts].filter(isOwn).join('').length;
    const ownLinks = [...links].filter(isOwn).length;
    const signs = 1 + Number(hasImage) + Number(headings > 0) * 0.7 + Number([...texts].some(looksLikePrice)) * 1.5;
    const shared = [...parts].filter((name) => (uses.get(`<${name}`) ?? 0) > sample.length / 2).length;
    const likeness = shared / (parts.size + usualParts - shared);
    likenessOfAll += likeness / sample.length;
    const focus =
      ownLinks === 0 ? (texts.size > 1 || hasImage ? 0.35 : 0) : Math.min(1, 4 / ownLinks, 2 / (headings || 1));
    return Math.sqrt(Math.min(ownLength, 200)) * Math.min(texts.size, 4) ** 0.6 * signs * likeness ** 2 * focus;
  });
  const worth = worths.reduce((sum, one) => sum + one, 0) / sample.length;
  const isProse = items[0]?.name === 'p' && !items[0].attributes.class;
  const isSection = ({ name, parent, attributes }: ElementNode): boolean =>
    name === 'section' ||
    (name === 'div' && (/^(body|main)$/.test(parent?.name ?? '') || /section(?!\S)/.test(attributes.class ?? '')));
  const arePageParts = likenessOfAll < 0.7 && items.every(isSection);
  // The page's own heading is in none of its records, though it may head a long run of them.
  const holdsTitle =
    sample.filter(({ parts }) => parts.has('h1')).length === 1 && (items.length < 6 || likenessOfAll < 0.7);
  if (holdsTitle) return 0;
  const discount = discounts / items.length;
  const isMenu = discount < 0.5 && sample.filter(isOnlyLinks).length > 0.7 * sample.length;
  return (isProse || arePageParts || isMenu ? 0.1 : 1) * worth * items.length ** 0.65 * discount;
}

const textLength = (items: ElementNode[]): number => items.reduce((sum, item) => sum + readableText(item).length, 0);

/** Whether `outer` is only the rows or sections that hold the items of `inner`. */
function areRowsOf(outer: ElementNode[], inner: ElementNode[]): boolean {
  const rows = new Set(outer);
  const held = inner.filter((item) => closest(item.parent, (box) => rows.has(box)));
  return held.length > outer.length && textLength(held) > 0.8 * textLength(outer);
}

/** Where each parent holds two items and only the first has a picture, they are the halves of one record. */
function joinHalves(items: ElementNode[]): ElementNode[] {
  const parents = [...new Set(items.flatMap(({ parent }) => parent ?? []))];
  const areHalves =
    parents.length >= MIN_ITEMS &&
    items.length === 2 * parents.length &&
    items.every((item, index) => index % 2 === 0 || !contentsOf(item).parts.has('img')) &&
    items.every((item, index) => index % 2 === 1 || contentsOf(item).parts.has('img'));
  return areHalves ? parents : items;
}

function recordsAmong(items: ElementNode[]): ElementNode[] {
  const filled = joinHalves(items).filter((item) => !isHeaderRow(item) && contentsOf(item).texts.size > 0);
  // Among offers, a tile with neither link nor picture is a notice.
  const tiles = filled.filter((item) => contentsOf(item).hasImage || contentsOf(item).links.size > 0);
  return tiles.length > filled.length / 2 && tiles.every(isOffer) ? tiles : filled;
}

/** Whether most of `inner` are among `outer`, or parts of them. */
function areWithin(inner: ElementNode[], outer: ElementNode[]): boolean {
  const boxes = new Set(outer);
  return inner.filter((item) => closest(item, (box) => boxes.has(box))).length > inner.length / 2;
}

const linksOf = (items: ElementNode[]): string[] => items.flatMap((item) => [...contentsOf(item).links]);

/** Whether a list is another one again, as a grid beside its rows, or a copy for small screens. */
function leadAlike(items: ElementNode[], others: ElementNode[]): boolean {
  const [links, known] = [linksOf(items), new Set(linksOf(others))];
  return items.length <= others.length && links.filter((link) => known.has(link)).length > 0.8 * links.length;
}

/** The page's separate lists, the likeliest to be its main one first. */
export function rankLists(tree: ElementNode): RankedList[] {
  const groups = findGroups(tree)
    .map((group) => ({
      items: group.items,
      score: scoreOf(group),
      isAside: group.discounts < 0.3 * group.items.length,
    }))
    .filter(({ score }) => score >= MIN_SCORE)
    .sort((a, b) => b.score - a.score)
    .slice(0, 5 * MAX_LISTS);
  const lists: RankedList[] = [];
  for (const [rank, group] of groups.entries()) {
    if (lists.some(({ items }) => areWithin(group.items, items) || areWithin(items, group.items))) continue;
    const inner = groups
      .slice(rank + 1, rank + 4)
      .find((other) => other.score > 0.7 * group.score && areRowsOf(group.items, other.items));
    const items = recordsAmong((inner ?? group).items);
    if (items.length === 0 || lists.some((list) => leadAlike(items, list.items))) continue;
    if (lists.push({ ...group, items }) === MAX_LISTS) break;
  }
  return lists;
}

const isHeaderRow = (item: ElementNode): boolean =>
  item.name === 'tr' && childElements(item).every(({ name }) => name === 'th');
