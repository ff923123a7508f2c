import { dropSequels, keepThread } from './discussion.js';
import type { Layout } from './layout.js';
import { dropOverlays } from './overlays.js';
import { type Keep, Selection } from './selection.js';
import { isShortPage, keepShortPage } from './short-page.js';
import { fillGaps, keepTitle, settleHeadings, settleUnits } from './structure.js';

/** Turns scores into a choice of blocks. Structure outranks the model. */
export function choose(layout: Layout, scores: Float32Array, keep: Keep): Selection {
  const selection = new Selection(layout, scores, keep);
  dropOverlays(selection);
  if (isShortPage(selection)) {
    keepShortPage(selection);
    return selection;
  }
  if (layout.signals.isDiscussion) keepThread(selection);
  else if (layout.signals.isArticle && keep !== 'more') dropSequels(selection);
  fillGaps(selection, settleUnits(selection));
  settleHeadings(selection);
  keepTitle(selection);
  return selection;
}
