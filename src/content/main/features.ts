import { type Layout, type Place, weightOf } from './layout.js';
import type { Reading } from './lexicon.js';
import { HINT_NAMES } from './names.js';
import { type Block, type Box, holds } from './outline.js';
import { TAG, TAG_COUNT } from './tags.js';

/** One block's features. Training and use fill it with the same code, so their order needs no names. */
export class Row {
  readonly values = new Float32Array(256);
  length = 0;

  add(value: number): void {
    this.values[this.length++] = value;
  }

  addAll(values: Float32Array): void {
    this.values.set(values, this.length);
    this.length += values.length;
  }
}

/** How many ever wider ancestors describe a block. */
export const ANCESTORS = 4;
const FAR = 1e6;

/** 0 inside the box, else the signed distance from it in blocks. */
export const distanceFrom = (box: Box, index: number): number =>
  holds(box, index) ? 0 : index < box.first ? index - box.first : index - box.end + 1;

/** Where a link leads. */
export const LINK = { none: 0, page: 1, site: 2, web: 3, other: 4 };

export function linkKind(href: string, url: string): number {
  if (!href) return LINK.none;
  const path = url.indexOf('/', 8);
  if (href[0] === '#' || (href[url.length] === '#' && href.startsWith(url))) return LINK.page;
  if (href[0] === '/' || (path > 0 && href.startsWith(url.slice(0, path)))) return LINK.site;
  return href.startsWith('http') ? LINK.web : LINK.other;
}

function addText(row: Row, block: Block, layout: Layout): void {
  const { words } = block;
  row.add(words);
  row.add(layout.tagOf(block));
  row.add(block.linked / words);
  row.add(block.emphasised / words);
  row.add(block.capitalised / words);
  row.add(block.numbers / words);
  row.add(block.commas / words);
  row.add(block.symbols / words);
  row.add(block.stops);
  row.add(block.ending);
  row.add(block.currencies);
  row.add(block.links);
  row.add(block.linked > 0 ? block.beforeLink : -1);
  row.add(block.images);
  row.add(block.breaks);
  row.add(linkKind(block.href, layout.signals.url));
}

function addPlace(row: Row, { index, box }: Block, layout: Layout): void {
  const { root, blocks } = layout.outline;
  const { kind, copies, sameLink, heading, inTitle, inDescription } = layout.places[index] as Place;
  const { title, proseBefore, wordsBefore, densest } = layout;
  const prose = proseBefore[index] as number;
  row.add(inTitle);
  row.add(inDescription);
  row.add(copies.count);
  row.add(index - copies.first);
  row.add(sameLink?.count ?? 0);
  row.add(kind.count);
  row.add(kind.words / root.words);
  row.add(kind.words / kind.count);
  row.add(kind.linked / kind.words);
  row.add((kind.last - kind.first + 1) / kind.count);
  row.add(index / blocks.length);
  row.add((wordsBefore[index] as number) / root.words);
  row.add(prose / (root.prose + 1));
  row.add(root.prose - prose);
  row.add(title ? index - title.index : FAR);
  row.add(title ? prose - (proseBefore[title.index] as number) : FAR);
  row.add(heading ? index - heading.index : FAR);
  row.add(heading ? layout.tagOf(heading) : 0);
  row.add(heading ? heading.linked / heading.words : 0);
  row.add(distanceFrom(densest, index));
  row.add(distanceFrom(layout.bulk, index));
  row.add(box.depth - densest.depth);
}

function addAncestors(row: Row, block: Block, layout: Layout, reading: Reading): void {
  const { root } = layout.outline;
  let { box } = block;
  for (let level = 0; level < ANCESTORS; level++) {
    const inner = box;
    box = layout.wider[box.index] as Box;
    const count = box.end - box.first;
    row.add(box.words / root.words);
    row.add(box.prose / box.words);
    row.add(box.linked / box.words);
    row.add(box.prices / count);
    row.add(box.words / count);
    row.add(box.images / count);
    row.add(box.headings / count);
    row.add(box.ownProse / box.words);
    row.add((block.index - box.first) / count);
    row.add(layout.boxesOfKind.get(box.kind) ?? 0);
    row.add(Number(holds(box, layout.title?.index ?? -1)));
    row.add(inner.depth - box.depth);
    row.add(reading.words[box.first] as number);
    row.add((reading.path[inner.index] as number) - (reading.path[box.index] as number));
  }
}

/** How many steps up from a block its way meets that of another, and how much of the page is there. */
function addMeeting(row: Row, { box: own, index }: Block, other: Block | undefined, root: Box): void {
  let box = own;
  while (other && box.parent && !holds(box, other.index)) box = box.parent;
  row.add(other ? other.box.depth - box.depth : -1);
  row.add(other ? box.words / root.words : -1);
  row.add(other ? Math.sign(index - other.index) * (own.depth - box.depth + 1) : 0);
}

/** What tells a caption or a teaser: a picture just beside it, or a place in one of many like entries. */
function addCompany(row: Row, block: Block, layout: Layout): void {
  let { box } = block;
  while (box.parent && box.parent.end - box.parent.first <= 2) box = box.parent;
  row.add(box.end - box.first <= 2 ? box.images : 0);
  row.add(block.imagesBefore);
  const entry = layout.entries[block.box.index];
  row.add(entry ? entry.headlines : -1);
  row.add(entry ? entry.words : -1);
  row.add(entry ? entry.images : -1);
  row.add(entry ? (layout.boxesOfKind.get(entry.kind) as number) : 0);
  addMeeting(row, block, layout.title, layout.outline.root);
  addMeeting(row, block, layout.summary, layout.outline.root);
}

function addNeighbour(row: Row, block: Block, other: Block | undefined, layout: Layout, reading: Reading): void {
  row.add(other ? other.words : 0);
  row.add(other ? other.linked / other.words : 0);
  row.add(other ? layout.tagOf(other) : 0);
  row.add(other ? other.box.depth - block.box.depth : 0);
  row.add(other ? (reading.words[other.index] as number) : 0);
}

/** The share of the page in the nearest ancestor with each hint, then with each tag. */
function addSurroundings(row: Row, start: Box, { marked, outline }: Layout): void {
  const { values, length: hintsAt } = row;
  const tagsAt = hintsAt + HINT_NAMES.length - TAG.main;
  row.length = tagsAt + TAG_COUNT;
  for (let at = hintsAt; at < row.length; at++) values[at] = 0;
  let seen = 0;
  for (let box = marked[start.index]; box; box = box.parent && marked[box.parent.index]) {
    const share = weightOf(box) / weightOf(outline.root);
    for (let rest = box.names.hints & ~seen; rest !== 0; rest &= rest - 1)
      values[hintsAt + 31 - Math.clz32(rest & -rest)] = share;
    seen |= box.names.hints;
    if (box.tag >= TAG.main && values[tagsAt + box.tag] === 0) values[tagsAt + box.tag] = share;
  }
}

/** Starts a row with what can be seen of a block, its place, its ancestors and its page. */
export function describeBlock(row: Row, block: Block, layout: Layout, reading: Reading): void {
  const { index, box } = block;
  const { blocks } = layout.outline;
  row.length = 0;
  addText(row, block, layout);
  addPlace(row, block, layout);
  addAncestors(row, block, layout, reading);
  addCompany(row, block, layout);
  addNeighbour(row, block, index > 0 ? blocks[index - 1] : undefined, layout, reading);
  addNeighbour(row, block, blocks[index + 1], layout, reading);
  row.add(reading.path[box.index] as number);
  row.add(reading.lowest[box.index] as number);
  row.add(reading.inline[index] as number);
  row.add(reading.words[index] as number);
  row.add(reading.cues[index] as number);
  row.add(reading.heading[index] as number);
  const { chapter } = layout.places[index] as Place;
  row.add(chapter ? (reading.heading[chapter.index] as number) : 0);
  row.add(reading.worstHeading[index] as number);
  row.add(reading.total[index] as number);
  addSurroundings(row, box, layout);
  row.addAll(layout.pageFeatures);
}
