import { dropCopies } from './copies.js';
import { dropSequels, keepReplies, keepWriters } from './discussion.js';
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
  if (layout.signals.isDiscussion) keepReplies(selection);
  else if (keep !== 'more') dropSequels(selection);
  const units = settleUnits(selection);
  fillGaps(selection, units);
  dropCopies(selection, units);
  if (layout.signals.isDiscussion) keepWriters(selection);
  settleHeadings(selection);
  keepTitle(selection);
  if (!selection.kept.includes(1)) selection.keepLikely();
  return selection;
}
