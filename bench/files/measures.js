// Each measure takes a tool's Markdown and the case, and gives shares from 0 to 1.
import { gridsInMarkdown, neighboursIn, plain } from './tables.js';
import { f1, pairsOf, recall, textOf, wordsOf } from './words.js';

const countIn = (words, some) => ` ${words.join('  ')} `.split(` ${some.join('  ')} `).length - 1;

export function onePage(markdown, { furniture, text }) {
  const [got, all] = [wordsOf(textOf(markdown)), wordsOf(text)];
  // The parts of a header are far apart, and each must occur less often than on the page.
  const parts = furniture
    .flatMap((line) => line.split(/ {3,}/))
    .filter(plain)
    .map(wordsOf);
  const body = parts.reduce((rest, part) => rest.replace(` ${part.join(' ')} `, ' '), ` ${all.join(' ')} `);
  return {
    'header and footer gone': Number(
      got.length > 0 && parts.every((part) => countIn(got, part) < Math.max(1, countIn(all, part))),
    ),
    'pairs in order': recall(pairsOf(got), pairsOf(wordsOf(body))),
  };
}

export function oneTable(markdown, { neighbours }) {
  const found = recall(neighboursIn(gridsInMarkdown(markdown)), neighbours);
  return { 'neighbours found': found, 'tables 90% right': Number(found >= 0.9) };
}

export const allTables = (markdown, { neighbours }) => ({
  'neighbours, F1': f1(neighboursIn(gridsInMarkdown(markdown)), neighbours),
});

export const order = (markdown, { text }) => ({
  'pairs in order': recall(pairsOf(wordsOf(textOf(markdown))), pairsOf(wordsOf(text))),
});

export const words = (markdown, { text }) => ({ 'words, F1': f1(wordsOf(textOf(markdown)), wordsOf(text)) });
