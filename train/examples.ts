import { Layout } from '../src/content/main/layout.js';
import { type Block, type Outline, outline, runningTotals, totalOver } from '../src/content/main/outline.js';
import { prune, textOf } from '../src/content/main/prune.js';
import type { Signals } from '../src/content/main/signals.js';
import { mix } from '../src/content/main/words.js';
import type { ElementNode } from '../src/dom/index.js';
import { labelBlocks } from './labels.js';
import { chanceOf, type LabelledPage, type Passages } from './pages.js';
import { labelPassages } from './passages.js';

/** A page to learn from. */
export interface Example {
  id: string;
  domain: string;
  isDrafted?: boolean;
  layout: Layout;
  targets: Float32Array;
  /** What a mistake on each block would cost the page's F1, so that all pages weigh about the same. */
  weights: Float32Array;
}

const MIN_COVERAGE = 0.6;
const MAX_BLOCK_WORDS = 150;
const MIN_PAGE_WORDS = 400;
/** A passage that a person picked counts as much as this many words, however short it is. */
const PASSAGE_WEIGHT = 20;
/** The share of pages whose words are hidden from the model, so that it learns to manage in other languages. */
const FOREIGN_SHARE = 0.12;
/** The share of pages that are also learnt without the meaning of their class names. */
const NAMELESS_SHARE = 0.15;
/** The labelled articles are long. This share is also learnt cut down, as brief as news beside its comments. */
const SHORTENED_SHARE = 0.5;
const [MIN_STORY_WORDS, MAX_STORY_WORDS] = [120, 600];

/** Mistakes of this weight in all are usual for a page. */
const USUAL_ERROR = 150;

/**
 * How much a page should count, given scores for its blocks. Where labels and scores are far apart, the labels are
 * most often at fault: cut short, or rewritten.
 */
export function trustIn({ targets, weights }: Example, scoreOf: (index: number) => number): number {
  let error = 0;
  for (let index = 0; index < targets.length; index++)
    error += (weights[index] as number) * Math.abs((targets[index] as number) - scoreOf(index));
  return Math.min(1, USUAL_ERROR / error) ** 2;
}

/** Makes a page's words unknown to the lexicon, and its script one without capitals. */
function disguise({ blocks }: Outline): void {
  for (const block of blocks) {
    block.capitalised = 0;
    for (const [at, token] of block.tokens.entries()) block.tokens[at] = mix(token, 1);
  }
}

/** Makes a page's class names as meaningless as those that a build tool generates. */
function hideNames({ boxes, blocks }: Outline): void {
  for (const names of new Set([...boxes.map((box) => box.names), ...blocks.flatMap((block) => block.names)]))
    Object.assign(names, { hints: 0, tokens: names.tokens.map((token) => mix(token, boxes.length)) });
}

/** Cuts the middle out of an article, in place. Gives the true text that is left. */
function shorten({ id, layout, targets }: Example): string | undefined {
  const { blocks } = layout.outline;
  const isContent = (index: number): boolean => (targets[index] as number) > 0.5;
  const content = blocks.filter(({ index }) => isContent(index));
  const room = MIN_STORY_WORDS + chanceOf(`length${id}`) * (MAX_STORY_WORDS - MIN_STORY_WORDS);
  const wordsBefore = runningTotals(blocks, ({ index, words }) => (isContent(index) ? words : 0));
  const first = content.find(({ index }) => totalOver(wordsBefore, 0, index + 1) > room)?.index ?? Infinity;
  const end = content.at(-2)?.index ?? 0;
  if (end - first < 5) return undefined;
  const stays = ({ index }: { index: number }): boolean => index <= first || index >= end;
  const truth = content.filter(stays).map(textOf).join('\n');
  prune(layout.outline, stays);
  return truth;
}

type Labels = Pick<Example, 'targets' | 'weights'>;

const sizeOf = ({ words }: Block): number => Math.min(words, MAX_BLOCK_WORDS) + 1;

function fromText({ outline: { blocks, root } }: Layout, truth: string): Labels | undefined {
  const { targets, truthWords, coverage } = labelBlocks(blocks, truth);
  if (coverage < MIN_COVERAGE) return undefined;
  // A true text that was cut short must not outweigh the page's many other sentences.
  const scale = MIN_PAGE_WORDS / Math.max(truthWords, MIN_PAGE_WORDS, root.prose / 2);
  return { targets, weights: Float32Array.from(blocks, (block) => sizeOf(block) * scale) };
}

function fromPassages(layout: Layout, passages: Passages): Labels | undefined {
  const labels = labelPassages(layout, passages);
  if (!labels) return undefined;
  const { blocks, root } = layout.outline;
  const scale = MIN_PAGE_WORDS / Math.max(MIN_PAGE_WORDS, root.prose / 2);
  const weights = Float32Array.from(blocks, (block) => {
    const certainty = labels.certainty[block.index] as number;
    return certainty * sizeOf(block) * scale + (certainty === 1 ? PASSAGE_WEIGHT : 0);
  });
  return { targets: labels.targets, weights };
}

/** Gives nothing for a page whose true text is not in its HTML. */
export function toExample(page: LabelledPage, tree: ElementNode, signals: Signals): Example | undefined {
  const { id, domain, truth } = page;
  const layout = new Layout(outline(tree), signals);
  const labels = typeof truth === 'string' ? fromText(layout, truth) : fromPassages(layout, truth);
  if (chanceOf(`foreign${id}`) < FOREIGN_SHARE) disguise(layout.outline);
  return labels && { id, domain, isDrafted: page.isDrafted, layout, ...labels };
}

/** What there is to learn from a page. It may prune the tree. */
export function toExamples(page: LabelledPage, tree: ElementNode, signals: Signals): Example[] {
  const whole = toExample(page, tree, signals);
  if (!whole) return [];
  const examples = [whole];
  if (chanceOf(`nameless${page.id}`) < NAMELESS_SHARE) {
    const nameless = outline(tree);
    hideNames(nameless);
    examples.push({ ...whole, id: `${page.id}-nameless`, layout: new Layout(nameless, signals) });
  }
  const isArticle = page.type === 'article' && typeof page.truth === 'string';
  const truth = isArticle && chanceOf(`short${page.id}`) < SHORTENED_SHARE && shorten(whole);
  const brief = truth && toExample({ ...page, id: `${page.id}-brief`, truth }, tree, signals);
  return brief ? [...examples, brief] : examples;
}
