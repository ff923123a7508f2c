import type { Forest } from '../src/content/main/forest.js';
import { type Model, Scoring } from '../src/content/main/score.js';
import { mix } from '../src/content/main/words.js';
import { type Example, trustIn } from './examples.js';
import { fitForest, type Settings } from './fit-forest.js';
import { fitLexicon } from './fit-lexicon.js';
import { foldOf } from './pages.js';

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
  rows: Float32Array[];
}

function rowsOf({ example, scoring }: Student, seed: number): Float32Array[] {
  const { targets, weights } = example;
  const trust = trustIn(example, (index) => scoring.scores[index] as number);
  const rows: Float32Array[] = [];
  scoring.eachRow(({ values, length }, index) => {
    const weight = weights[index] as number;
    if ((mix(mix(seed, 0), index) % 1024) / 1024 >= weight / LIGHT) return;
    const row = new Float32Array(length + 2);
    row.set([targets[index] as number, Math.max(weight, LIGHT) * trust]);
    row.set(values.subarray(0, length), 2);
    rows.push(row);
  });
  return rows;
}

/** For each fold of domains, fits on the other folds and hands over the fit with the fold's own pages. */
function crossFit<Item, Fit>(
  items: Item[],
  folds: number[],
  fit: (others: Item[]) => Fit,
  use: (item: Item, fit: Fit) => void,
): void {
  for (const fold of new Set(folds)) {
    const fitted = fit(items.filter((_, at) => folds[at] !== fold));
    for (const item of items.filter((_, at) => folds[at] === fold)) use(item, fitted);
  }
}

/** Each round learns from scores that the round before gave to domains it had not seen, as it will in use. */
export function fitModel(examples: Example[]): Model {
  const students: Student[] = [];
  crossFit(
    examples,
    examples.map((example) => foldOf(example, 4, 'lexicon')),
    fitLexicon,
    (example, lexicon) => students.push({ example, scoring: new Scoring(example.layout, lexicon), rows: [] }),
  );
  const forests = ROUNDS.map((settings, round) => {
    const fit = (some: Student[]): Forest =>
      fitForest(
        some.flatMap(({ rows }) => rows),
        settings,
      );
    for (const [seed, student] of students.entries()) student.rows = rowsOf(student, seed);
    if (round < ROUNDS.length - 1) {
      const folds = students.map(({ example }) => foldOf(example, 3, 'forest'));
      crossFit(students, folds, fit, ({ scoring }, forest) => scoring.revise(forest));
    }
    return fit(students);
  });
  return { lexicon: fitLexicon(examples), forests };
}
