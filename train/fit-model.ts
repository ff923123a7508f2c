import type { Forest } from '../src/content/main/forest.js';
import { type Model, Scoring } from '../src/content/main/score.js';
import { mix } from '../src/content/main/words.js';
import { type Example, trustIn } from './examples.js';
import { fitForests, type Settings } from './fit-forest.js';
import { fitLexicon, termsOf } from './fit-lexicon.js';
import { chanceOf } from './pages.js';

const COMMON = {
  min_data_in_leaf: 50,
  feature_fraction: 0.15,
  lambda_l2: 50,
  // Thresholds drawn at random suit noisy labels. Half the trees then do as well.
  extra_trees: true,
  max_bin: 63,
  bin_construct_sample_cnt: 20_000,
};
const ROUNDS: Settings[] = [
  { ...COMMON, num_iterations: 40, learning_rate: 0.2, max_depth: 7, num_leaves: 63 },
  { ...COMMON, num_iterations: 96, learning_rate: 0.11, max_depth: 8, num_leaves: 80 },
];
/** Lighter blocks are sampled, and count this much when drawn. */
const LIGHT = 5;

interface Student {
  example: Example;
  scoring: Scoring;
  fold: number;
}

function rowsOf({ example, scoring, fold }: Student, seed: number): Float32Array[] {
  const { targets, weights } = example;
  const trust = example.isDrafted ? trustIn(example, (index) => scoring.scores[index] as number) : 1.2;
  const rows: Float32Array[] = [];
  scoring.eachRow(({ values, length }, index) => {
    const weight = weights[index] as number;
    if ((mix(mix(seed, 0), index) % 1024) / 1024 >= weight / LIGHT) return;
    const row = new Float32Array(length + 3);
    row.set([fold, targets[index] as number, Math.max(weight, LIGHT) * trust]);
    row.set(values.subarray(0, length), 3);
    rows.push(row);
  });
  return rows;
}

export const FOLDS = 5;

/** Splits pages so that no domain is in two folds. */
export const foldOf = ({ domain }: { domain: string }): number => Math.floor(chanceOf(`fold${domain}`) * FOLDS);

/**
 * Fits a model without each fold, and then one on all. Each round learns from scores that the round before gave to
 * domains it had not seen, as it will in use. `wanted` spares the last round's work for the models that are not.
 */
export function fitModels(examples: Example[], wanted: 'folds' | 'whole' | 'both'): { folds: Model[]; whole: Model } {
  const terms = examples.map(termsOf);
  const models = Array.from({ length: FOLDS + 1 }, (_, fold): Model => {
    const others = terms.filter(({ example }) => foldOf(example) !== fold);
    return { lexicon: fitLexicon(fold === FOLDS && wanted === 'folds' ? [] : others), forests: [] };
  });
  const students = examples.map((example): Student => {
    const fold = foldOf(example);
    return { example, fold, scoring: new Scoring(example.layout, (models[fold] as Model).lexicon) };
  });
  for (const [round, settings] of ROUNDS.entries()) {
    const isLast = round === ROUNDS.length - 1;
    const folds = [...models.keys()].filter((fold) =>
      fold === FOLDS ? wanted !== 'folds' : !isLast || wanted !== 'whole',
    );
    const forests = fitForests(students.flatMap(rowsOf), folds, settings);
    for (const [at, fold] of folds.entries()) models[fold]?.forests.push(forests[at] as Forest);
    if (!isLast) for (const { scoring, fold } of students) scoring.revise(forests[fold] as Forest);
  }
  return { folds: models.slice(0, FOLDS), whole: models[FOLDS] as Model };
}
