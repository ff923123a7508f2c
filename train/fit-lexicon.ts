import { sigmoid } from '../src/content/main/forest.js';
import type { Layout } from '../src/content/main/layout.js';
import {
  AS_HEADING,
  AS_NAME,
  AS_WORD,
  AS_WRAPPER_NAME,
  cueTokens,
  LEXICON_SIZE,
  shapeTokens,
  slotOf,
  tagToken,
  wordRole,
} from '../src/content/main/lexicon.js';
import { totalOver } from '../src/content/main/outline.js';
import type { Example } from './examples.js';
import { chanceOf } from './pages.js';

const EPOCHS = 5;
const RATE = 0.08;
/** Keeps the first steps of a rare token small. */
const INERTIA = 30;
/** A token that fewer domains use would only let the model recognise those. */
const MIN_DOMAINS = 5;

/** Visits every slot that `Reading` sums, with its factor and the blocks that it counts for. */
function eachSlot(layout: Layout, visit: (slot: number, factor: number, first: number, end: number) => void): void {
  const { boxes, blocks } = layout.outline;
  function visitAll(tokens: number[], role: number, first: number, end: number): void {
    const factor = 1 / Math.sqrt(tokens.length);
    for (const token of tokens) visit(slotOf(token, role), factor, first, end);
  }
  for (const box of boxes) {
    if (!box.parent || box.words === 0) continue;
    const role = layout.isWrapper(box) ? AS_WRAPPER_NAME : AS_NAME;
    visitAll(box.names.tokens, role, box.first, box.end);
    visit(slotOf(tagToken(box.tag), role), 1, box.first, box.end);
  }
  let sectionEnd = blocks.length;
  for (const block of blocks.toReversed()) {
    const { index } = block;
    for (const { tokens } of block.names) visitAll(tokens, AS_NAME, index, index + 1);
    visitAll(block.tokens, wordRole(block), index, index + 1);
    visitAll(cueTokens(block), AS_WORD, index, index + 1);
    visitAll(shapeTokens(layout, block), AS_NAME, index, index + 1);
    if (layout.places[index]?.heading !== block) continue;
    visitAll(block.tokens, AS_HEADING, index, sectionEnd);
    sectionEnd = index;
  }
}

/** A page's slots as columns, which are far quicker to go through again than its blocks. */
export interface Terms {
  example: Example;
  slots: Int32Array;
  factors: Float32Array;
  firsts: Int32Array;
  ends: Int32Array;
}

export function termsOf(example: Example): Terms {
  const [slots, factors, firsts, ends]: [number[], number[], number[], number[]] = [[], [], [], []];
  eachSlot(example.layout, (slot, factor, first, end) => {
    slots.push(slot);
    factors.push(factor);
    firsts.push(first);
    ends.push(end);
  });
  return {
    example,
    slots: new Int32Array(slots),
    factors: new Float32Array(factors),
    firsts: new Int32Array(firsts),
    ends: new Int32Array(ends),
  };
}

function countDomains(pages: Terms[]): Uint16Array {
  const counts = new Uint16Array(LEXICON_SIZE);
  const lastSeenIn = new Int32Array(LEXICON_SIZE).fill(-1);
  const ids = new Map(pages.map(({ example }, at) => [example.domain, at]));
  const numbered = pages.map(({ example, slots }) => ({ id: ids.get(example.domain) ?? 0, slots }));
  for (const { id, slots } of numbered.sort((a, b) => a.id - b.id)) {
    for (const slot of slots) {
      if (lastSeenIn[slot] !== id) counts[slot] = (counts[slot] as number) + 1;
      lastSeenIn[slot] = id;
    }
  }
  return counts;
}

/** Running totals of the weighted errors of a page's blocks. */
function errorsOf({ example: { targets, weights }, slots, factors, firsts, ends }: Terms, lexicon: Float32Array) {
  const changes = new Float64Array(targets.length + 1);
  for (let at = 0; at < slots.length; at++) {
    const [first, end] = [firsts[at] as number, ends[at] as number];
    const term = (lexicon[slots[at] as number] as number) * (factors[at] as number);
    changes[first] = (changes[first] as number) + term;
    changes[end] = (changes[end] as number) - term;
  }
  const errors = new Float64Array(targets.length + 1);
  for (let index = 0, total = 0; index < targets.length; index++) {
    total += changes[index] as number;
    const error = (sigmoid(total) - (targets[index] as number)) * (weights[index] as number);
    errors[index + 1] = (errors[index] as number) + error;
  }
  return errors;
}

/** Logistic regression by AdaGrad, one page a step. */
export function fitLexicon(pages: Terms[]): Float32Array {
  const domainCounts = countDomains(pages);
  const lexicon = new Float32Array(LEXICON_SIZE);
  const gradient = new Float32Array(LEXICON_SIZE);
  const squares = new Float32Array(LEXICON_SIZE).fill(INERTIA);
  function learn(page: Terms, rate: number): void {
    const { slots, factors, firsts, ends } = page;
    const errors = errorsOf(page, lexicon);
    for (let at = 0; at < slots.length; at++) {
      const slot = slots[at] as number;
      const error = totalOver(errors, firsts[at] as number, ends[at] as number);
      gradient[slot] = (gradient[slot] as number) + (factors[at] as number) * error;
    }
    for (let at = 0; at < slots.length; at++) {
      const slot = slots[at] as number;
      const step = gradient[slot] as number;
      gradient[slot] = 0;
      if (step === 0 || (domainCounts[slot] as number) < MIN_DOMAINS) continue;
      squares[slot] = (squares[slot] as number) + step * step;
      lexicon[slot] = (lexicon[slot] as number) - (rate * step) / Math.sqrt(squares[slot] as number);
    }
  }
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    const shuffled = pages.map((page) => ({ page, place: chanceOf(`${epoch} ${page.example.id}`) }));
    for (const { page, place } of shuffled.sort((a, b) => a.place - b.place))
      learn(page, RATE * (1 - (epoch + place) / EPOCHS));
  }
  return lexicon;
}
