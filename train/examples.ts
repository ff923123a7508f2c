import { Layout } from '../src/content/main/layout.js';
import { outline } from '../src/content/main/outline.js';
import type { Signals } from '../src/content/main/signals.js';
import { mix } from '../src/content/main/words.js';
import type { ElementNode } from '../src/dom/index.js';
import { labelBlocks } from './labels.js';
import { chanceOf, type LabelledPage } from './pages.js';

/** A page to learn from. */
export interface Example {
  id: string;
  domain: string;
  layout: Layout;
  targets: Float32Array;
  /** What a mistake on each block would cost the page's F1, so that all pages weigh about the same. */
  weights: Float32Array;
}

const MIN_COVERAGE = 0.6;
const MAX_BLOCK_WORDS = 150;
const MIN_PAGE_WORDS = 200;
/** The share of pages whose words are hidden from the model, so that it learns to manage in other languages. */
const FOREIGN_SHARE = 0.12;

/** Makes a page's words unknown to the lexicon, and its script one without capitals. */
export function disguise(layout: Layout): void {
  for (const block of layout.outline.blocks) {
    block.capitalised = 0;
    for (const [at, token] of block.tokens.entries()) block.tokens[at] = mix(token, 1);
  }
}

/** Gives nothing for a page whose true text is not in its HTML. */
export function toExample(page: LabelledPage, tree: ElementNode, signals: Signals): Example | undefined {
  const layout = new Layout(outline(tree), signals);
  const { blocks } = layout.outline;
  const { targets, truthWords, coverage } = labelBlocks(blocks, page.truth);
  if (coverage < MIN_COVERAGE) return undefined;
  if (chanceOf(`foreign${page.id}`) < FOREIGN_SHARE) disguise(layout);
  // A true text that was cut short must not outweigh the page's many other sentences.
  const scale = MIN_PAGE_WORDS / Math.max(truthWords, MIN_PAGE_WORDS, layout.outline.root.prose / 2);
  const weights = Float32Array.from(blocks, ({ words }) => (Math.min(words, MAX_BLOCK_WORDS) + 1) * scale);
  return { id: page.id, domain: page.domain, layout, targets, weights };
}
