import { countWords } from '../../core/index.js';
import { closest, type DomNode, type ElementNode } from '../../dom/index.js';
import type { Selection } from '../main/index.js';
import { isAtEdge } from '../main/index.js';

/** What hints that the choice of content has left some out. Each is a number of words. */
export interface Doubt {
  kept: number;
  /** Of those that were kept, how many the content model expects to be wrong. */
  unsure: number;
  /** Of those that were left out, how many it expects to be content. */
  expected: number;
  /** Left out between the first kept block and the last. */
  between: number;
  /** Hidden in a box that was kept. */
  hidden: number;
}

/** Of a logistic regression on `signsOf`. `npm run train -- FOLDER --validate` prints them, and the bar. */
const WEIGHTS = [6.01, 1.61, 0.84, 0.34, 0.93];
const BAR = -1.05;

function wordsIn(node: DomNode): number {
  return node.kind === 'element'
    ? node.children.reduce((sum, child) => sum + wordsIn(child), 0)
    : countWords(node.text);
}

/** What hides at the top of the page is a dialog or a menu. */
function isWithin(element: ElementNode, content: ElementNode): boolean {
  const isContent = (holder: ElementNode): boolean => holder === content;
  return !closest(element.parent, isContent, 2) && closest(element.parent, isContent) !== undefined;
}

export function doubtOf(selection: Selection, hidden: ElementNode[], content: ElementNode): Doubt {
  const doubt = { kept: 0, unsure: 0, expected: 0, between: 0, hidden: 0 };
  const first = selection.kept.indexOf(1);
  const last = selection.kept.lastIndexOf(1);
  selection.blocks.forEach(({ index, words, box }) => {
    const score = selection.scores[index] as number;
    if (selection.has(index)) {
      doubt.kept += words;
      doubt.unsure += words * (1 - score);
    } else {
      // On a page that says little, the model is unsure even of the footer.
      if (score < 0.1 || !isAtEdge(box, selection.layout)) doubt.expected += words * score;
      if (index > first && index < last) doubt.between += words;
    }
  });
  for (const element of hidden) if (isWithin(element, content)) doubt.hidden += wordsIn(element);
  return doubt;
}

export function signsOf({ kept, unsure, expected, between, hidden }: Doubt): number[] {
  const share = (words: number, floor: number): number => Math.log(words / (kept + 10) + floor);
  return [1, Math.log(unsure / (kept || 1) + 0.02), share(expected, 0.02), share(between, 0.05), share(hidden, 0.05)];
}

export const oddsOfLoss = (doubt: Doubt, weights = WEIGHTS): number =>
  signsOf(doubt).reduce((sum, sign, index) => sum + sign * (weights[index] ?? 0), 0);

/** Whether there is enough text in question to be worth a warning. */
export const isWeighty = ({ expected, hidden }: Doubt): boolean => expected >= 5 || hidden >= 30;

export const isLikelyLoss = (doubt: Doubt): boolean => isWeighty(doubt) && oddsOfLoss(doubt) > BAR;
