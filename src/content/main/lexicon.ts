import type { Layout } from './layout.js';
import { type Block, type Box, holds } from './outline.js';
import { mix } from './words.js';

/** The lexicon is a linear model: a weight for each hashed token, summed over a block and its ancestors. */
export const LEXICON_SIZE = 1 << 19;

// One token has a weight of its own in each of these roles.
export const [AS_NAME, AS_WRAPPER_NAME, AS_WORD, AS_SHORT_TEXT, AS_HEADING] = [0, 0x1a2b3, 0x3c4d5, 0x5e6f7, 0x70819];
const SHORT_TEXT = 8;

export const slotOf = (token: number, role: number): number => (token ^ role) & (LEXICON_SIZE - 1);

/** Sums the weights of tokens, damped so that a long list does not outvote a short one. */
function weigh(weights: Float32Array, tokens: number[], role: number): number {
  let sum = 0;
  for (let at = 0; at < tokens.length; at++) sum += weights[slotOf(tokens[at] as number, role)] as number;
  return sum === 0 ? 0 : sum / Math.sqrt(tokens.length);
}

const sizeClass = (count: number): number => 32 - Math.clz32(count);

/** Coarse facts about a block, so that words and names learn only what these do not already say. */
export function shapeTokens(layout: Layout, block: Block): number[] {
  const { index, words, linked } = block;
  const { copies, kind } = layout.places[index] as Layout['places'][number];
  const size = Math.min(sizeClass(words), 7);
  const progress = Math.round(((layout.proseBefore[index] as number) / (layout.outline.root.prose + 1)) * 8);
  return [
    mix(3, size * 4 + Math.round((linked / words) * 2)),
    mix(4, layout.tagOf(block) * 16 + block.ending),
    mix(5, Number(holds(layout.bulk, index)) + 2 * Number(holds(layout.densest, index))),
    mix(6, progress * 4 + (layout.title ? 2 + Math.sign(index - layout.title.index) : 0)),
    mix(7, size * 4 + (copies.count === 1 ? 0 : copies.first === index ? 1 : 2)),
    mix(8, Math.round(Math.sqrt(kind.words / layout.outline.root.words) * 8)),
  ];
}

/** How a block begins and where its link leads: "Photo", "Read also", `/tag/` or another site. */
export function cueTokens({ tokens, href, beforeLink }: Block): number[] {
  const first = tokens[0] as number;
  const cues = [mix(11, first), mix(first, tokens.length > 1 ? (tokens[1] as number) : 0)];
  if (href) cues.push(mix(12, placeOf(href)), mix(13, Math.min(beforeLink, 5)));
  return cues;
}

/** A hash of the first folder of an address. */
function placeOf(href: string): number {
  const start = href.indexOf('/', 8) + 1;
  let hash = 0;
  for (let at = start; at < href.length && at < start + 12; at++) {
    const code = href.charCodeAt(at);
    if (code < 97 || code > 122) break;
    hash = (Math.imul(hash, 31) + code) | 0;
  }
  return hash;
}

export const wordRole = ({ words }: Block): number => (words < SHORT_TEXT ? AS_SHORT_TEXT : AS_WORD);

/** The parts of the lexicon's verdict, as log-odds. */
export class Reading {
  /** For each box: its own names, the sum over its ancestors, and the lowest among them. */
  readonly own: Float32Array;
  readonly path: Float32Array;
  readonly lowest: Float32Array;
  /** For each block: its inline elements' names, its words, its cues, its heading's words, and everything. */
  readonly inline: Float32Array;
  readonly words: Float32Array;
  readonly cues: Float32Array;
  readonly heading: Float32Array;
  readonly total: Float32Array;
  /** For each block, the lowest weight of a heading between the title and it. */
  readonly worstHeading: Float32Array;

  constructor(layout: Layout, weights: Float32Array) {
    const { boxes, blocks } = layout.outline;
    this.own = new Float32Array(boxes.length);
    this.path = new Float32Array(boxes.length);
    this.lowest = new Float32Array(boxes.length);
    for (let at = 0; at < boxes.length; at++) {
      const box = boxes[at] as Box;
      if (!box.parent || box.words === 0) continue;
      const role = layout.isWrapper(box) ? AS_WRAPPER_NAME : AS_NAME;
      const own = weigh(weights, box.names.tokens, role) + (weights[slotOf(tagToken(box.tag), role)] as number);
      this.own[box.index] = own;
      this.path[box.index] = own + (this.path[box.parent.index] as number);
      this.lowest[box.index] = Math.min(own, this.lowest[box.parent.index] as number);
    }

    this.inline = new Float32Array(blocks.length);
    this.words = new Float32Array(blocks.length);
    this.cues = new Float32Array(blocks.length);
    this.heading = new Float32Array(blocks.length);
    this.total = new Float32Array(blocks.length);
    this.worstHeading = new Float32Array(blocks.length);
    let heading = 0;
    let worst = 0;
    for (let index = 0; index < blocks.length; index++) {
      const block = blocks[index] as Block;
      if (layout.places[index]?.heading === block) heading = weigh(weights, block.tokens, AS_HEADING);
      if (index > (layout.title?.index ?? blocks.length)) worst = Math.min(worst, heading);
      this.worstHeading[index] = worst;
      let inline = 0;
      for (const { tokens } of block.names) inline += weigh(weights, tokens, AS_NAME);
      const words = weigh(weights, block.tokens, wordRole(block));
      const cues = weigh(weights, cueTokens(block), AS_WORD);
      this.cues[index] = cues;
      this.inline[index] = inline;
      this.words[index] = words;
      this.heading[index] = heading;
      this.total[index] =
        (this.path[block.box.index] as number) +
        inline +
        words +
        cues +
        heading +
        weigh(weights, shapeTokens(layout, block), AS_NAME);
    }
  }
}

export const tagToken = (tag: number): number => mix(9, tag);
