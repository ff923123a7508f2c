import type { Block } from '../src/content/main/outline.js';
import { textOf } from '../src/content/main/prune.js';
import { wordsOf } from './pages.js';

const SHINGLE = 3;
const ANCHOR_WORDS = 7;
/** How far, in words of the truth, a short block may stand from where its neighbour puts it. */
const NEAR = 25;
const MAX_BLOCKS_FROM_MATCH = 12;

/** The true text. Each of its words can be claimed by one block only, so a repeated teaser is labelled once. */
class Truth {
  readonly #starts = new Map<string, number[]>();
  readonly #claimed: Uint8Array;

  constructor(readonly words: string[]) {
    this.#claimed = new Uint8Array(words.length);
    for (let at = 0; at < words.length; at++) {
      for (let size = 1; size <= SHINGLE && at + size <= words.length; size++) {
        const key = words.slice(at, at + size).join(' ');
        if (!this.#starts.get(key)?.push(at)) this.#starts.set(key, [at]);
      }
    }
  }

  /** The longest free run of the truth that matches the words from `from` on. Among equals, the nearest. */
  #longestRun(words: string[], from: number, near: number, reach: number): { start: number; length: number } {
    let best = { start: 0, length: 0 };
    for (const start of this.#starts.get(words.slice(from, from + SHINGLE).join(' ')) ?? []) {
      if (Math.abs(start - near) > reach) continue;
      let length = 0;
      while (from + length < words.length && this.words[start + length] === words[from + length]) {
        if (this.#claimed[start + length]) break;
        length++;
      }
      const isNearer = length === best.length && Math.abs(start - near) < Math.abs(best.start - near);
      if (length > best.length || isNearer) best = { start, length };
    }
    return best;
  }

  /** Claims the runs that match a block, if they cover enough of it. */
  claim(words: string[], near: number, reach: number): { share: number; start: number } | undefined {
    const shortest = Math.min(SHINGLE, words.length);
    const runs = [];
    for (let from = 0; from + shortest <= words.length; from++) {
      const run = this.#longestRun(words, from, runs.at(-1)?.start ?? near, reach);
      if (run.length < shortest) continue;
      this.#claimed.fill(1, run.start, run.start + run.length);
      runs.push(run);
      from += run.length - 1;
    }
    const share = runs.reduce((sum, run) => sum + run.length, 0) / words.length;
    if (runs[0] && share >= (words.length < 12 ? 0.6 : 0.35)) return { share, start: runs[0].start };
    for (const { start, length } of runs) this.#claimed.fill(0, start, start + length);
    return undefined;
  }
}

export interface Labels {
  /** For each block, how much of it is content, from 0 to 1. */
  targets: Float32Array;
  truthWords: number;
  /** The share of the truth that was found in the blocks. */
  coverage: number;
}

/** Aligns blocks with the true text: long, unique blocks first, then the others outwards from those. */
export function labelBlocks(blocks: Block[], text: string): Labels {
  const truth = new Truth(wordsOf(text));
  const words = blocks.map((block) => wordsOf(textOf(block)));
  const sizeOf = (index: number): number => words[index]?.length ?? 0;
  const targets = new Float32Array(blocks.length);
  const starts = new Map<number, number>();
  let found = 0;
  function match(index: number, near: number, reach: number): boolean {
    const claim = sizeOf(index) > 0 && !starts.has(index) && truth.claim(words[index] ?? [], near, reach);
    if (!claim) return false;
    targets[index] = Math.min(1, claim.share * 1.15);
    found += claim.share * sizeOf(index);
    starts.set(index, claim.start);
    return true;
  }
  /** Tries the blocks beside matched ones, nearest first, and goes on from each new match. */
  function spread(): void {
    const queues: [number, number][][] = Array.from({ length: MAX_BLOCKS_FROM_MATCH + 1 }, () => []);
    const enqueue = (index: number): void => void queues[1]?.push([index, -1], [index, 1]);
    for (const index of starts.keys()) enqueue(index);
    for (let distance = 1; distance <= MAX_BLOCKS_FROM_MATCH; distance++) {
      const [from, step] = queues[distance]?.pop() ?? [];
      if (from === undefined || step === undefined) continue;
      const index = from + step * distance;
      const near = (starts.get(from) ?? 0) + (step > 0 ? sizeOf(from) : -sizeOf(index));
      if (match(index, near, sizeOf(index) >= 5 ? Infinity : NEAR)) enqueue(index);
      else if (!starts.has(index)) queues[distance + 1]?.push([from, step]);
      distance = 0;
    }
  }

  const copies = new Map<number, number>();
  for (const { hash } of blocks) copies.set(hash, (copies.get(hash) ?? 0) + 1);
  const longestFirst = blocks.toSorted((a, b) => sizeOf(b.index) - sizeOf(a.index));
  for (const { index, hash, linked, words: size } of longestFirst)
    if (sizeOf(index) >= ANCHOR_WORDS && copies.get(hash) === 1 && linked < size) match(index, 0, Infinity);
  spread();
  for (const { index } of longestFirst) if (sizeOf(index) >= 4) match(index, 0, Infinity);
  spread();
  return { targets, truthWords: truth.words.length, coverage: found / Math.max(1, truth.words.length) };
}
