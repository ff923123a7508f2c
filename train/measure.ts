import { convertTree } from '../src/content/index.js';
import type { Model } from '../src/content/main/index.js';
import { squash } from '../src/core/index.js';
import { parseHtml } from '../src/dom/index.js';
import { type LabelledPage, type Passages, wordsOf } from './pages.js';

interface Scores {
  precision: number;
  recall: number;
  f1: number;
}

/** The passages that a text gets wrong. */
interface Faults {
  wanted: number;
  lost: string[];
  junk: string[];
}

export type Result = Pick<LabelledPage, 'set' | 'id' | 'type'> & { text: string } & (Scores | Faults);

function toScores(right: number, got: number, wanted: number): Scores {
  if (got + wanted === 0) return { precision: 1, recall: 1, f1: 1 };
  if (right === 0) return { precision: 0, recall: 0, f1: 0 };
  return { precision: right / got, recall: right / wanted, f1: (2 * right) / (got + wanted) };
}

/** Compares two texts as bags of words. */
export function compareWords(text: string, truth: string): Scores {
  const [got, wanted] = [wordsOf(text), wordsOf(truth)];
  const left = new Map<string, number>();
  for (const word of wanted) left.set(word, (left.get(word) ?? 0) + 1);
  let common = 0;
  for (const word of got) {
    const count = left.get(word) ?? 0;
    if (count > 0) common++;
    left.set(word, count - 1);
  }
  return toScores(common, got.length, wanted.length);
}

function comparePassages(text: string, { wanted, unwanted }: Passages): Faults {
  const line = squash(text);
  const isThere = (passage: string): boolean => line.includes(squash(passage));
  return { wanted: wanted.length, lost: wanted.filter((one) => !isThere(one)), junk: unwanted.filter(isThere) };
}

/** Holds any tool's text against a page's labels. */
export function compare({ set, id, type, truth }: LabelledPage, text: string): Result {
  return {
    set,
    id,
    type,
    ...(typeof truth === 'string' ? compareWords(text, truth) : comparePassages(text, truth)),
    text,
  };
}

/** Runs the whole conversion with the given model. */
export function measure(page: LabelledPage, model: Model): Result {
  const { text = '' } = convertTree(parseHtml(page.html()), { url: page.url, contentModel: model, formats: ['text'] });
  return compare(page, text);
}

/** Word scores are means over pages. Passages are counted over all pages, as their set's authors do. */
export function summarise(results: Result[]): Scores {
  const sum = <Item>(items: Item[], amount: (item: Item) => number): number =>
    items.reduce((total, item) => total + amount(item), 0);
  const faults = results.filter((result) => 'lost' in result);
  if (faults.length > 0) {
    const wanted = sum(faults, (page) => page.wanted);
    const kept = wanted - sum(faults, ({ lost }) => lost.length);
    return toScores(kept, kept + sum(faults, ({ junk }) => junk.length), wanted);
  }
  const scores = results.filter((result) => 'f1' in result);
  const mean = (key: keyof Scores): number => sum(scores, (page) => page[key]) / scores.length;
  return { precision: mean('precision'), recall: mean('recall'), f1: mean('f1') };
}

/** A Markdown table with a line for each set, and for each type of page in a set that has several. */
export function report(results: Result[]): string {
  function line(set: string, type: string, group: Result[]): string {
    const figures = Object.values(summarise(group)).map((figure) => figure.toFixed(3));
    return `| ${[set, type, group.length, ...figures].join(' | ')} |`;
  }
  const lines = [...new Set(results.map(({ set }) => set))].sort().flatMap((set) => {
    const pages = results.filter((result) => result.set === set);
    const types = [...new Set(pages.map(({ type }) => type))].sort();
    const ofType = (type: string): string =>
      line(
        set,
        type,
        pages.filter((page) => page.type === type),
      );
    return [...(types.length > 1 ? types.map(ofType) : []), line(set, 'all', pages)];
  });
  return [
    '| set | type | pages | precision | recall | F1 |',
    '| --- | --- | ---: | ---: | ---: | ---: |',
    ...lines,
  ].join('\n');
}
