import { childElements, classesOf, type ElementNode, nameSet } from '../../dom/index.js';
import { type Identity, identityOf } from './items.js';
import type { Layout, Spot } from './layout.js';
import { kindOf, namesIn, valueTypeOf } from './vocabulary.js';

/** What is noted about one element. No single trait has to survive a redesign. */
export interface Traits {
  tag: string;
  kind: string;
  /** The start of its text, or what a screen reader would say. */
  text: string;
  size: number;
  classes: string[];
  attributes: Record<string, string | undefined>;
  /** Words from its classes, id and hints. */
  names: string[];
  /** The same, from the elements around it. */
  outerNames: string[];
  label?: string;
  column?: string;
  heading?: string;
  identity?: Identity;
  /** The nearest texts on each side, nearest first. */
  before: string[];
  after: string[];
  /** Its ancestors, less the `div`s and `span`s that come and go. */
  path: string[];
  region?: string;
  /** Its parent's tag, its neighbours' and its place among them. */
  seat: string;
  children: string;
  /** Whether one child holds all its text. */
  isWrapper: boolean;
  isInLink: boolean;
  /** How many runs of text it stands after the page's title. */
  fromTitle?: number;
}

export const IDENTIFYING_ATTRIBUTES = [
  'id',
  'name',
  'itemprop',
  'property',
  'for',
  'data-testid',
  'data-test',
  'data-qa',
  'data-cy',
];
const HINTS = ['class', 'rel', 'role', 'title', 'aria-label', 'placeholder', ...IDENTIFYING_ATTRIBUTES];
const KEPT = [...IDENTIFYING_ATTRIBUTES, 'href', 'src', 'action', 'type', 'role'];
const TAG_NAMES: Record<string, string | undefined> = {
  del: 'old',
  s: 'old',
  strike: 'old',
  ins: 'now',
  time: 'date',
  address: 'location',
  main: 'content',
  article: 'content',
  h1: 'title',
  search: 'search',
};
const LABEL_TAGS = nameSet('th dt label');

function hintsOf({ name, attributes }: ElementNode): string {
  let text = Object.hasOwn(TAG_NAMES, name) ? (TAG_NAMES[name] ?? '') : '';
  for (const hint of HINTS) if (attributes[hint]) text += ` ${attributes[hint].slice(0, 200)}`;
  return name === 'input' && attributes.type !== 'text' ? `${text} ${attributes.type ?? ''}` : text;
}

function ancestorsOf(spot: Spot): Spot[] {
  const ancestors: Spot[] = [];
  for (let outer = spot.parent; outer && outer.node.name !== 'body' && outer.parent; outer = outer.parent)
    ancestors.push(outer);
  return ancestors;
}

function regionOf(ancestors: Spot[]): string | undefined {
  for (const { node } of ancestors.toReversed()) {
    const { name, attributes } = node;
    if (name === 'article' || attributes.role === 'main') break;
    if (name === 'footer' || attributes.class?.includes('footer')) return 'footer';
    if (name === 'nav' || name === 'aside' || attributes.role === 'navigation') return 'navigation';
    if (name === 'header' && node.parent?.name === 'body') return 'navigation';
  }
  return undefined;
}

/** The short text just before an element and in the same small box, as in "Weight 1 kg". */
function labelOf(layout: Layout, spot: Spot): string | undefined {
  const owner = layout.owners[spot.from - 1];
  const text = layout.run(spot.from - 1);
  if (!owner || text.length > 32 || !/\p{L}{2}/u.test(text) || valueTypeOf(text)) return undefined;
  let box = spot.parent;
  while (box && box.from === spot.from) box = box.parent;
  const isMarked =
    text.endsWith(':') || LABEL_TAGS.has(owner.node.name) || LABEL_TAGS.has(owner.parent?.node.name ?? '');
  const isPair = box?.from === spot.from - 1 && box.to - spot.to <= 1 && kindOf(owner.node) === 'text';
  // In a run of small headings, each with one line under it, the headings are labels.
  const isCaption =
    /^h[3-6]$/.test(owner.node.name) &&
    spot.to - spot.from === 1 &&
    [spot.from - 3, spot.to].some(
      (run) => layout.owners[run]?.parent === owner.parent && layout.owners[run]?.node.name === owner.node.name,
    );
  const isHeader = owner.node.name === 'th' && spot.node.name === 'th';
  return (isMarked || isPair || isCaption) && !isHeader ? text : undefined;
}

function columnOf(layout: Layout, places: Spot[]): string | undefined {
  const cell = places.slice(0, 4).find(({ node }) => node.name === 'td');
  const table = places.find(({ node }) => node.name === 'table');
  if (!cell || !table) return undefined;
  let header = layout.owners[table.from];
  if (header?.node.name === 'caption') header = layout.owners[header.to];
  while (header && header !== table && header.node.name !== 'th') header = header.parent;
  while (header && header.index < cell.index) header = header.next;
  return header?.node.name === 'th' ? layout.text(header) : undefined;
}

function textOf(layout: Layout, spot: Spot, kind: string): string {
  const { attributes, children } = spot.node;
  const text = kind === 'field' ? '' : layout.text(spot);
  // An icon's badge, such as the count on a cart, says less than its label.
  const isBadge = /^(link|button)$/.test(kind) && /^\D+$/.test(attributes['aria-label'] ?? '');
  if ((isBadge ? /\p{L}/u : /[\p{L}\d]/u).test(text)) return text;
  const image = children.find((child) => child.kind === 'element' && child.name === 'img') as ElementNode | undefined;
  const spoken = attributes['aria-label'] ?? attributes.alt ?? attributes.title ?? image?.attributes.alt;
  return (
    spoken ??
    attributes.placeholder ??
    attributes.content ??
    (kind === 'button' ? attributes.value : undefined) ??
    text
  ).slice(0, 160);
}

function wrapsOne({ owners }: Layout, spot: Spot): boolean {
  let inner = owners[spot.from];
  while (inner && inner !== spot && inner.parent !== spot) inner = inner.parent;
  return spot.size > 0 && inner !== spot && inner?.to === spot.to;
}

export function describe(layout: Layout, spot: Spot): Traits {
  const { node, parent, previous, next, heading, from, to } = spot;
  const ancestors = ancestorsOf(spot);
  const kind = kindOf(node);
  const text = textOf(layout, spot, kind);
  const attributes: Traits['attributes'] = {};
  for (const name of KEPT) if (node.attributes[name]) attributes[name] = node.attributes[name].slice(0, 300);
  // A wrapper that holds nothing else often carries the name.
  const wrapper = parent && parent.size === spot.size && !previous && !next ? hintsOf(parent.node) : '';
  const children = childElements(node);
  const label = labelOf(layout, spot);
  const brief = (run: string): string => run.slice(0, 48);
  return {
    tag: node.name,
    kind,
    text: text || (kind === 'field' ? (label ?? '') : ''),
    size: spot.size || text.length,
    classes: classesOf(node).slice(0, 16),
    attributes,
    names: namesIn(`${hintsOf(node)} ${wrapper}`),
    outerNames: namesIn(
      ancestors
        .slice(0, 3)
        .map((outer) => hintsOf(outer.node))
        .join(' '),
    ),
    label,
    column: columnOf(layout, [spot, ...ancestors]),
    heading: heading && brief(layout.text(heading)),
    identity: identityOf(layout, spot),
    before: layout
      .runsOf({ from: from - 3, to: from }, 3)
      .map(brief)
      .reverse(),
    after: layout.runsOf({ from: to, to: Math.min(to + 3, layout.runs.length) }, 3).map(brief),
    path: ancestors
      .map((outer) => outer.node.name)
      .filter((name) => name !== 'div' && name !== 'span')
      .slice(0, 6),
    region: regionOf(ancestors),
    seat: `${parent?.node.name} ${previous?.node.name ?? '-'} ${next?.node.name ?? '-'} ${spot.index}`,
    children: children
      .slice(0, 6)
      .map(({ name }) => name)
      .join(' '),
    isWrapper: wrapsOne(layout, spot),
    isInLink: ancestors.some((outer) => outer.node.name === 'a'),
    fromTitle: layout.title && from - layout.title.from,
  };
}
