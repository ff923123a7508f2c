// How well the quality score notices a loss. It is cross-validated twice over: each page is converted by a content
// model that has not seen its domain, and judged by weights and a bar that were fitted on the other folds.
import { convertTree } from '../src/content/index.js';
import type { Model } from '../src/content/main/index.js';
import { type Doubt, isLikelyLoss, isWeighty, oddsOfLoss, signsOf } from '../src/content/quality/doubt.js';
import { parseHtml } from '../src/dom/index.js';
import { FOLDS, foldOf } from './fit-model.js';
import { compareWords } from './measure.js';
import type { LabelledPage } from './pages.js';

interface Case {
  fold: number;
  recall: number;
  isGood: boolean;
  /** By evidence other than the doubt. */
  isFlagged: boolean;
  doubt?: Doubt;
}

/** Pages with a recall under 0.5 are too few to learn from alone. */
const LEARNT_RECALL = 0.7;
/** The share of good pages that may be flagged, for any reason. */
const FALSE_ALARMS = 0.025;

export function toCase(page: LabelledPage, contentModel: Model): Case | undefined {
  if (typeof page.truth !== 'string' || !page.truth.trim()) return undefined;
  let doubt: Doubt | undefined;
  const onDoubt = (found: Doubt): void => {
    doubt = found;
  };
  const { text = '', quality } = convertTree(parseHtml(page.html()), {
    url: page.url,
    contentModel,
    formats: ['text'],
    onDoubt,
  });
  const { recall, f1 } = compareWords(text, page.truth);
  const isOwn = (issue: string): boolean =>
    /^text-(dropped|hidden)$/.test(issue) && doubt !== undefined && isLikelyLoss(doubt);
  return { fold: foldOf(page), recall, isGood: f1 > 0.9, isFlagged: !quality.issues.every(isOwn), doubt };
}

function fitWeights(cases: Case[]): number[] {
  const rows = cases.flatMap(({ doubt, recall, isGood, isFlagged }) =>
    doubt && !isFlagged && (isGood || recall < LEARNT_RECALL) ? { signs: signsOf(doubt), target: Number(!isGood) } : [],
  );
  const weights = rows[0]?.signs.map(() => 0) ?? [];
  // Newton's method, on one weight at a time.
  for (let step = 0; step < 600 * weights.length; step++) {
    const at = step % weights.length;
    const weight = weights[at] ?? 0;
    let [slope, curve] = [-0.3 * weight, 0.3];
    for (const { signs, target } of rows) {
      const chance = 1 / (1 + Math.exp(-signs.reduce((sum, sign, index) => sum + sign * (weights[index] ?? 0), 0)));
      slope += (target - chance) * (signs[at] ?? 0);
      curve += chance * (1 - chance) * (signs[at] ?? 0) ** 2;
    }
    weights[at] = weight + slope / curve;
  }
  return weights;
}

const oddsOf = ({ doubt, isFlagged }: Case, weights: number[]): number =>
  isFlagged ? Infinity : doubt && isWeighty(doubt) ? oddsOfLoss(doubt, weights) : -Infinity;

function fit(cases: Case[]): { weights: number[]; bar: number } {
  const weights = fitWeights(cases);
  const odds = cases.filter(({ isGood }) => isGood).map((one) => oddsOf(one, weights));
  return { weights, bar: odds.sort((a, b) => (a === b ? 0 : b - a))[Math.floor(odds.length * FALSE_ALARMS)] ?? 0 };
}

export function reportLosses(cases: Case[]): string {
  const fits = Array.from({ length: FOLDS }, (_, fold) => fit(cases.filter((one) => one.fold !== fold)));
  function line(name: string, group: Case[]): string {
    const flagged = group.filter(
      (one) => oddsOf(one, fits[one.fold]?.weights ?? []) > (fits[one.fold]?.bar ?? 0),
    ).length;
    return `| ${name} | ${group.length} | ${flagged} | ${((100 * flagged) / (group.length || 1)).toFixed(1)}% |`;
  }
  const { weights, bar } = fit(cases);
  return [
    '| pages | count | flagged | share |',
    '| --- | ---: | ---: | ---: |',
    line(
      'recall under 0.5',
      cases.filter(({ recall }) => recall < 0.5),
    ),
    line(
      'recall under 0.7',
      cases.filter(({ recall }) => recall < LEARNT_RECALL),
    ),
    line(
      'F1 over 0.9',
      cases.filter(({ isGood }) => isGood),
    ),
    line('all', cases),
    `\nFor src/content/quality/doubt.ts: weights ${weights.map((one) => one.toFixed(2)).join(', ')}; bar ${bar.toFixed(2)}.`,
  ].join('\n');
}
