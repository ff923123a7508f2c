import type { ElementNode } from '../../dom/index.js';
import { choose } from './choose.js';
import { Layout } from './layout.js';
import { outline } from './outline.js';
import { prune } from './prune.js';
import { type Model, scoreBlocks } from './score.js';
import type { Keep, Selection } from './selection.js';
import type { Signals } from './signals.js';
import { builtInModel } from './stored-model.js';
import { keepsWordless } from './structure.js';

export { Explainer } from './explain.js';
export type { Model } from './score.js';
export { KEEP_LEVELS, type Keep } from './selection.js';
export { readSignals, type Signals } from './signals.js';

export interface MainOptions {
  keep?: Keep;
  /** In place of the built-in one, to measure it. */
  model?: Model;
}

/** Prunes a clean tree to its main content. */
export function keepMainContent(root: ElementNode, signals: Signals, options: MainOptions = {}): Selection {
  const layout = new Layout(outline(root), signals);
  const scores = scoreBlocks(layout, options.model ?? builtInModel());
  const selection = choose(layout, scores, options.keep ?? 'normal');
  const keepsRun = keepsWordless(selection);
  prune(layout.outline, (run) => (run.words > 0 ? selection.has(run.index) : keepsRun(run)));
  return selection;
}
