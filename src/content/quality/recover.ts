import { createElement, type ElementNode, find, named, parseHtml } from '../../dom/index.js';
import { cleanPage, lettersOf } from '../clean/index.js';
import { type Selection, textOf } from '../main/index.js';
import { surveyPage } from '../survey.js';
import { isHtml, type StatedBody } from './stated-body.js';

const FEWEST_WORDS = 8;
const MOST_BLOCKS = 2000;

/** Keeps the blocks that are in the page's stated text, if the choice has left out a good part of that. */
export function keepStatedBlocks(selection: Selection, body: StatedBody): void {
  const stated = lettersOf(body.text);
  const lost = selection.blocks.slice(0, MOST_BLOCKS).filter((block) => {
    if (selection.has(block.index) || block.words - block.linked < FEWEST_WORDS) return false;
    // A second copy of a kept block is no loss.
    const first = selection.layout.places[block.index]?.copies;
    if (first && (first.first !== block.index || selection.has(first.last))) return false;
    return stated.includes(lettersOf(textOf(block)).slice(0, 60));
  });
  if (lost.reduce((words, block) => words + block.words, 0) < body.words / 4) return;
  for (const { index } of lost) selection.kept[index] = 1;
}

/** A clean tree of the stated text, under the page's title. */
export function treeOfBody(
  { source }: StatedBody,
  title: string | undefined,
  options: Parameters<typeof cleanPage>[1],
): ElementNode {
  const markup = isHtml(source) ? source : source.replaceAll('<', '&lt;').replace(/^/gm, '<p>');
  const { root } = cleanPage(surveyPage(parseHtml(markup)), options);
  return title && !find(root, named('h1')) ? createElement('div', {}, [createElement('h1', {}, [title]), root]) : root;
}
