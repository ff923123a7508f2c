import { expect, test } from 'vitest';
import { Context } from '../../../src/content/main/context.js';
import { describeBlock, Row } from '../../../src/content/main/features.js';
import { predict, sigmoid } from '../../../src/content/main/forest.js';
import { Reading } from '../../../src/content/main/lexicon.js';
import { outline } from '../../../src/content/main/outline.js';
import { builtInModel, decodeModel } from '../../../src/content/main/stored-model.js';
import { preparePage } from '../../../src/content/prepare.js';
import { parseHtml } from '../../../src/dom/index.js';
import { toExample } from '../../../train/examples.js';
import { toForest } from '../../../train/fit-forest.js';
import { fitLexicon, termsOf } from '../../../train/fit-lexicon.js';
import { labelBlocks } from '../../../train/labels.js';
import { compareWords } from '../../../train/measure.js';
import { encodeModel } from '../../../train/store-model.js';

const prepare = (html) => preparePage(parseHtml(html), {});
const STORY = 'The ferry left the yard on Tuesday after four months of repairs';
const SMALL_PRINT = 'The trust keeps two quays and one old lighthouse in good order';

function exampleOf(html, n = 0) {
  const { root, signals } = prepare(html);
  return toExample({ id: `${n}`, domain: `${n}.example`, truth: STORY }, root, signals);
}

test('a repeated heading is labelled once, where it stands by its text', () => {
  const { blocks } = outline(prepare(`<ul><li>Costs<li>Home</ul><h2>Costs</h2><p>${STORY}</p><p>Share</p>`).root);
  const { targets, coverage } = labelBlocks(blocks, `Costs\n\n${STORY}`);
  expect([...targets]).toEqual([0, 0, 1, 1, 0]);
  expect(coverage).toBe(1);
});

test('the lexicon learns a name that many domains share, and none that few do', () => {
  const pageOf = (n, good, bad) => {
    const boxes = [`<div class="${good}">${STORY}</div>`, `<div class="${bad}">${SMALL_PRINT}</div>`];
    return exampleOf((n % 2 ? boxes : boxes.reverse()).join(''), n);
  };
  const lexicon = fitLexicon(
    Array.from({ length: 12 }, (_, n) => pageOf(n, n < 2 ? 'yarn rare' : 'yarn', 'chaff')).map(termsOf),
  );
  const weightOf = (name) => {
    const { layout } = pageOf(1, name, '');
    return new Reading(layout, lexicon).path[layout.outline.blocks[0].box.index];
  };
  expect(weightOf('yarn')).toBeGreaterThan(weightOf('unknown'));
  expect(weightOf('chaff')).toBeLessThan(weightOf('unknown'));
  expect(weightOf('rare')).toBe(weightOf('unknown'));
});

test("LightGBM's trees give the same answers once stored", () => {
  const split = (split_feature, threshold, left_child, right_child) => ({
    split_feature,
    threshold,
    left_child,
    right_child,
  });
  const leaf = (leaf_value) => ({ leaf_value });
  const forest = toForest([split(0, 0.5, leaf(-1), split(1, 2, leaf(1), leaf(3))), leaf(0.25)]);
  const [stored] = decodeModel(encodeModel({ lexicon: new Float32Array(0), forests: [forest] })).forests;
  const answers = [
    [0.5, 9],
    [1, 2],
    [1, 2.5],
  ].map((row) => predict(stored, Float32Array.from(row)));
  expect(answers).toEqual([-0.75, 1.25, 3.25].map(sigmoid));
});

test('the built-in model was trained on the features that there are now, and is under 1 MB', () => {
  const model = builtInModel();
  const { layout } = exampleOf(`<p>${STORY}</p>`);
  const row = new Row();
  describeBlock(row, layout.outline.blocks[0], layout, new Reading(layout, model.lexicon));
  new Context(layout, Float32Array.of(1)).describe(row, layout.outline.blocks[0]);
  expect(model.forests.map(({ features }) => features.reduce((a, b) => Math.max(a, b)) + 1)).toEqual([
    row.length,
    row.length,
  ]);
  expect(JSON.stringify(encodeModel(model)).length).toBeLessThan(1e6);
});

test('word F1 counts repeats', () => {
  expect(compareWords('a A b x', 'a b b c a a a a')).toEqual({ precision: 0.75, recall: 0.375, f1: 0.5 });
});
