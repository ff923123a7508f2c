import type { ElementNode } from '../../dom/index.js';
import { choose } from './choose.js';
import { Layout } from './layout.js';
import { outline } from './outline.js';
import { prune } from './prune.js';
import { type Model, scoreBlocks } from './score.js';
import { type Keep, type Selection, VERDICT } from './selection.js';
import type { Signals } from './signals.js';
import { builtInModel } from './stored-model.js';
import { keepsWordless } from './structure.js';

export { isAtEdge } from './edges.js';
export { Explainer } from './explain.js';
export { textOf } from './prune.js';
export type { Model } from './score.js';
export { KEEP_LEVELS, type Keep, type Selection } from './selection.js';
export { readSignals, type Signals } from './signals.js';

export interface MainOptions {
  keep?: Keep;
  /** In place of the built-in one, to measure it. */
  model?: Model;
  /** For each block, what the site's template makes of it. */
  verdicts?: number[];
  /** May change the choice before the tree is pruned. */
  amend?: (selection: Selection) => void;
}

export const layOut = (root: ElementNode, signals: Signals): Layout => new Layout(outline(root), signals);

/** Prunes a clean tree to its main content. */
export function keepMainContent(layout: Layout, options: MainOptions = {}): Selection {
  const scores = scoreBlocks(layout, options.model ?? builtInModel());
  const selection = choose(layout, scores, options.keep ?? 'normal');
  if (options.verdicts) selection.kept.set(options.verdicts.map((verdict) => +(verdict === VERDICT.kept)));
  options.amend?.(selection);
  const keepsRun = keepsWordless(selection);
  prune(layout.outline, (run) => (run.words > 0 ? selection.has(run.index) : keepsRun(run)));
  return selection;
}
