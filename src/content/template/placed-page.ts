import { mix } from '../main/words.js';
import { hashOf, type Sketch, TRAIT } from './sketch.js';

export interface PlacedBox {
  /** Equal, from page to page, for boxes reached by the same tags and the same lasting names. */
  place: number;
  parent: PlacedBox | undefined;
  /** Its blocks are those from `first` up to `end`. */
  first: number;
  end: number;
}

export interface PlacedBlock {
  box: PlacedBox;
  text: number;
  /** Equal for the same text at the same place. */
  key: number;
  words: number;
  linked: number;
  traits: number;
}

/** A sketch in the terms of one site. */
export interface PlacedPage {
  /** Those that hold a block. Parents come first. */
  boxes: PlacedBox[];
  blocks: PlacedBlock[];
  /** The index of the block that is its title, or -1. */
  title: number;
}

const NAMES_IN_A_STEP = 2;
/** A few bare boxes side by side are a layout, and are told apart by their order. More of them are a list. */
const MAX_COLUMNS = 5;
const LAYOUT_TAGS = new Set(['div', 'table', 'tr', 'td'].map(hashOf));
const BODY = hashOf('body');

export const has = ({ traits }: PlacedBlock, trait: keyof typeof TRAIT): boolean => (traits & TRAIT[trait]) !== 0;

export const contains = ({ first, end }: PlacedBox, index: number): boolean => index >= first && index < end;

/** `lasting` holds the names that several of the site's pages use. The others, such as `post-412`, name no place. */
export function placePage(sketch: Sketch, lasting: Set<number>): PlacedPage {
  const steps = sketch.boxes.map(([parent, tag, ...names]) => {
    // The body's classes describe the page.
    const own = parent < 0 || tag === BODY ? [] : names.filter((name) => lasting.has(name));
    const step = own.slice(0, NAMES_IN_A_STEP).reduce(mix, tag);
    return { parent, step, peers: LAYOUT_TAGS.has(step) ? mix(step, parent) : -1 };
  });
  const counts = new Map<number, number>();
  const orders = steps.map(({ peers }) => counts.set(peers, (counts.get(peers) ?? 0) + 1).get(peers) as number);
  const boxes: PlacedBox[] = [];
  for (const [at, { parent: above, step, peers }] of steps.entries()) {
    const parent = boxes[above];
    const order = peers >= 0 && (counts.get(peers) as number) <= MAX_COLUMNS ? (orders[at] as number) : 0;
    boxes.push({ place: mix(mix(parent?.place ?? 0, step), order), parent, first: Infinity, end: 0 });
  }
  const blocks = sketch.blocks.map(([at, text, words, linked, traits], index) => {
    const box = boxes[at] as PlacedBox;
    [box.first, box.end] = [Math.min(box.first, index), index + 1];
    return { box, text, key: mix(box.place, text), words, linked, traits };
  });
  for (const { parent, first, end } of boxes.toReversed())
    if (parent) [parent.first, parent.end] = [Math.min(parent.first, first), Math.max(parent.end, end)];
  return { boxes: boxes.filter(({ end }) => end > 0), blocks, title: blocks.findIndex((block) => has(block, 'title')) };
}

/** Gives the total of an amount over the blocks of any box. */
export function totalling(
  { blocks }: PlacedPage,
  amount: (block: PlacedBlock) => number,
): (box: Pick<PlacedBox, 'first' | 'end'>) => number {
  const totals = new Float64Array(blocks.length + 1);
  for (const [index, block] of blocks.entries()) totals[index + 1] = (totals[index] as number) + amount(block);
  return ({ first, end }) => (totals[end] as number) - (totals[first] as number);
}
