import { sigmoid } from '../src/content/main/forest.js';
import type { Layout } from '../src/content/main/layout.js';
import {
  AS_HEADING,
  AS_NAME,
  AS_WRAPPER_NAME,
  LEXICON_SIZE,
  Reading,
  shapeTokens,
  slotOf,
  tagToken,
  wordRole,
} from '../src/content/main/lexicon.js';
import { runningTotals, totalOver } from '../src/content/main/outline.js';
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
    visitAll(shapeTokens(layout, block), AS_NAME, index, index + 1);
    if (layout.places[index]?.heading !== block) continue;
    visitAll(block.tokens, AS_HEADING, index, sectionEnd);
    sectionEnd = index;
  }
}

function countDomains(examples: Example[]): Uint16Array {
  const counts = new Uint16Array(LEXICON_SIZE);
  const lastSeenIn = new Int32Array(LEXICON_SIZE).fill(-1);
  const ids = new Map(examples.map(({ domain }, at) => [domain, at]));
  const numbered = examples.map(({ domain, layout }) => ({ id: ids.get(domain) ?? 0, layout }));
  for (const { id, layout } of numbered.sort((a, b) => a.id - b.id)) {
    eachSlot(layout, (slot) => {
      if (lastSeenIn[slot] !== id) counts[slot] = (counts[slot] as number) + 1;
      lastSeenIn[slot] = id;
    });
  }
  return counts;
}

/** Logistic regression by AdaGrad, one page a step. */
export function fitLexicon(examples: Example[]): Float32Array {
  const domainCounts = countDomains(examples);
  const lexicon = new Float32Array(LEXICON_SIZE);
  const gradient = new Float32Array(LEXICON_SIZE);
  const squares = new Float32Array(LEXICON_SIZE).fill(INERTIA);
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    const shuffled = examples.map((example) => ({ example, place: chanceOf(`${epoch} ${example.id}`) }));
    for (const { example, place } of shuffled.sort((a, b) => a.place - b.place)) {
      const rate = RATE * (1 - (epoch + place) / EPOCHS);
      const { layout, targets, weights } = example;
      const { total } = new Reading(layout, lexicon);
      const errors = runningTotals(
        layout.outline.blocks,
        ({ index }) => (sigmoid(total[index] as number) - (targets[index] as number)) * (weights[index] as number),
      );
      const touched: number[] = [];
      eachSlot(layout, (slot, factor, first, end) => {
        if ((domainCounts[slot] as number) < MIN_DOMAINS) return;
        if (gradient[slot] === 0) touched.push(slot);
        gradient[slot] = (gradient[slot] as number) + factor * totalOver(errors, first, end);
      });
      for (const slot of touched) {
        const step = gradient[slot] as number;
        squares[slot] = (squares[slot] as number) + step * step;
        lexicon[slot] = (lexicon[slot] as number) - (rate * step) / Math.sqrt(squares[slot] as number);
        gradient[slot] = 0;
      }
    }
  }
  return lexicon;
}
