import { closest, type ElementNode, find, named } from '../../dom/index.js';
import { columnName, isDate, isPrice, type Reading, readingsOf, type Setting } from './meanings.js';
import { type Slot, shareOf, varietyOf } from './slots.js';
import { titleScore } from './title.js';

/** A column, and the slots that fill it. There are several where items differ in their markup. */
export interface Column extends Reading {
  slots: [Slot, ...Slot[]];
}

/** A list has one of each, so a second slot of such a meaning repeats the first. */
const SINGLE = /^(title|url|image|rating|reviews|comments|views|sku|brand|availability|discount|shipping|color)$/;
/** A mark on one item in thirty is still worth its column. */
const TELLING_IF_RARE = /^(availability|rating|reviews)$/;
const LINKED = /^(author|brand|seller|company|category|comments)$/;

const best = (slots: Slot[], score: (slot: Slot) => number): Slot | undefined =>
  slots.toSorted((a, b) => score(b) - score(a))[0];
const linkAt = (node: ElementNode): ElementNode | undefined => closest(node, named('a')) ?? find(node, named('a'));
const itemsOf = ({ slots }: Column): Set<ElementNode> => new Set(slots.flatMap(({ found }) => [...found.keys()]));
const readsAlike = (a: Column, b: Column): boolean =>
  `${a.type} ${a.pattern} ${a.slots[0].attribute}` === `${b.type} ${b.pattern} ${b.slots[0].attribute}`;

/** Joins the columns of one name where each has the items that the others lack, and drops those that repeat. */
function joinAlike(columns: Column[]): Column[] {
  const worthOf = ({ slots: [slot], name, pattern }: Column): number =>
    name === 'rating'
      ? slot.found.size * (1 + shareOf(slot, (value) => /\d[.,]\d/.test(value))) - (pattern ? 0.5 : 0)
      : slot.found.size - (slot.attribute ? 0.5 : 0);
  const kept: Column[] = [];
  for (const column of columns.toSorted((a, b) => worthOf(b) - worthOf(a))) {
    const [slot] = column.slots;
    const namesakes = kept.filter(({ name }) => name === column.name && name !== 'text');
    const partner = namesakes.find(
      (other) => readsAlike(other, column) && ![...itemsOf(other)].some((item) => slot.found.has(item)),
    );
    if (partner) partner.slots.push(slot);
    else if (namesakes.length === 0 || !(SINGLE.test(column.name) || column.multiple)) kept.push(column);
  }
  return columns.filter((column) => kept.includes(column));
}

/** The slot, then those of its kind that stand in for it in the items that lack it. */
function withStandIns(main: Slot, others: Slot[], score: (slot: Slot) => number): Column['slots'] {
  const slots: Column['slots'] = [main];
  const rate = (slot: Slot): number => score(slot) / varietyOf(slot);
  for (const slot of others.toSorted((a, b) => score(b) - score(a))) {
    const isApart = [...slot.found.keys()].every((item) => slots.every(({ found }) => !found.has(item)));
    if (isApart && slot.attribute === main.attribute && rate(slot) > 0.7 * rate(main)) slots.push(slot);
  }
  return slots;
}

function leadingColumns(slots: Slot[]): Column[] {
  const ofKind = (kind: Slot['kind']): Slot[] => slots.filter((slot) => slot.kind === kind);
  const column = (name: string, candidates: Slot[], score: (slot: Slot) => number): Column | undefined => {
    const main = best(candidates, score);
    const [item, { node } = { node: undefined }] = main?.found.entries().next().value ?? [];
    const type = main?.kind === 'link' || main?.kind === 'image' ? 'url' : (main?.kind ?? 'text');
    const header = node && node.parent === item && columnName(node);
    return main && { name: header || name, type, slots: withStandIns(main, candidates, score) };
  };
  const names = slots.filter((slot) =>
    slot.kind === 'text' ? !slot.label && !isPrice(slot) && !isDate(slot) : /^(title|alt)$/.test(slot.attribute ?? ''),
  );
  const title = column('title', names, (slot) => titleScore(slot, ofKind('link')));
  const titleLinks = title?.slots.flatMap(({ found }) =>
    [...found.values()].map(({ node }) => linkAt(node)?.attributes.href),
  );
  return [
    title,
    column(
      'url',
      ofKind('link'),
      (slot) => varietyOf(slot) * (1 + shareOf(slot, (value) => titleLinks?.includes(value))),
    ),
    column('image', ofKind('image'), varietyOf),
  ].filter((one) => one !== undefined);
}

/** A second link is kept if it leads somewhere else for each item, and is named after the text on it. */
function linkColumns(links: Slot[], columns: Column[], { url, isPriced }: Setting): Column[] {
  const page = (address = ''): string => address.replace(/[?#].*/, '') || address;
  return links.flatMap((slot): Column | [] => {
    const entries = [...slot.found];
    const isOn = ({ slots: [text], multiple }: Column): boolean =>
      !multiple &&
      entries.some(([item, { node }]) => text.found.has(item) && linkAt(text.found.get(item)?.node ?? item) === node);
    const isElsewhere =
      entries.filter(([item, { value }]) => page(value) !== page(url?.found.get(item)?.value)).length >
      entries.length / 2;
    const owner = columns.find(isOn)?.name;
    if (owner && LINKED.test(owner) && isElsewhere) return { name: `${owner}_url`, type: 'url', slots: [slot] };
    return !isPriced &&
      isElsewhere &&
      !slot.run &&
      varietyOf(slot) > 0.9 * entries.length &&
      entries.length === url?.found.size
      ? { name: 'link', type: 'url', slots: [slot] }
      : [];
  });
}

/** Makes columns of the slots and names them by their meaning. The title, address and image come first. */
export function nameSlots(slots: Slot[], itemCount: number, isPriced: boolean): Column[] {
  const leading = leadingColumns(slots);
  const [title, url] = (['text attribute', 'link'] as const).map(
    (kinds) => leading.find(({ slots: [slot] }) => kinds.includes(slot.kind))?.slots[0],
  );
  const setting = { itemCount, isPriced, title, url };
  const rest = slots.filter((slot) => !leading.some((column) => column.slots.includes(slot)));
  const isCommon = (column: Column): boolean =>
    itemsOf(column).size >= itemCount / 5 || TELLING_IF_RARE.test(column.name);
  const texts = joinAlike(
    rest
      .filter(({ kind }) => kind === 'text' || kind === 'attribute')
      .flatMap((slot) => readingsOf(slot, setting).map((reading): Column => ({ ...reading, slots: [slot] }))),
  ).filter(isCommon);
  const links = linkColumns(
    rest.filter(({ kind }) => kind === 'link'),
    texts,
    setting,
  );
  return [
    ...leading.filter(isCommon),
    ...texts,
    ...links.filter((one, index) => isCommon(one) && links.findIndex(({ name }) => name === one.name) === index),
  ];
}
