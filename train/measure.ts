import { convertTree } from '../src/content/index.js';
import type { Model } from '../src/content/main/index.js';
import { parseHtml } from '../src/dom/index.js';
import { type LabelledPage, wordsOf } from './pages.js';

interface Scores {
  precision: number;
  recall: number;
  f1: number;
}

export interface Result extends Scores {
  id: string;
  type: string;
  markdown: string;
}

/** Compares two texts as bags of words. */
export function compareWords(text: string, truth: string): Scores {
  const [got, wanted] = [wordsOf(text), wordsOf(truth)];
  if (got.length + wanted.length === 0) return { precision: 1, recall: 1, f1: 1 };
  const left = new Map<string, number>();
  for (const word of wanted) left.set(word, (left.get(word) ?? 0) + 1);
  let common = 0;
  for (const word of got) {
    const count = left.get(word) ?? 0;
    if (count > 0) common++;
    left.set(word, count - 1);
  }
  if (common === 0) return { precision: 0, recall: 0, f1: 0 };
  return {
    precision: common / got.length,
    recall: common / wanted.length,
    f1: (2 * common) / (got.length + wanted.length),
  };
}

/** Runs the whole conversion with the given model. */
export function measure({ id, type, url, truth, html }: LabelledPage, model: Model): Result {
  const { text = '', markdown } = convertTree(parseHtml(html()), { url, model, formats: ['text'] });
  return { id, type, ...compareWords(text, truth), markdown };
}

/** A Markdown table of the means over pages, by type. */
export function report(results: Result[]): string {
  function line(name: string, group: Result[]): string {
    const mean = (key: keyof Scores): string =>
      (group.reduce((sum, result) => sum + result[key], 0) / group.length).toFixed(3);
    return `| ${name} | ${group.length} | ${mean('precision')} | ${mean('recall')} | ${mean('f1')} |`;
  }
  const types = [...new Set(results.map(({ type }) => type))].sort();
  return [
    '| type | pages | precision | recall | F1 |',
    '| --- | ---: | ---: | ---: | ---: |',
    ...types.map((type) =>
      line(
        type,
        results.filter((result) => result.type === type),
      ),
    ),
    line('all', results),
  ].join('\n');
}
