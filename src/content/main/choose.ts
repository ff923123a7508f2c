import { dropCopies, keepRefrains } from './copies.js';
import { dropCrossLinks } from './cross-links.js';
import { dropSequels, keepReplies, keepWriters } from './discussion.js';
import { dropMenus, dropShopTalk, keepPrice } from './furniture.js';
import type { Layout } from './layout.js';
import { dropOverlays } from './overlays.js';
import { keepPlainText } from './plain-text.js';
import { type Keep, Selection } from './selection.js';
import { isShortPage, keepShortPage } from './short-page.js';
import { isStory, keepLead, trimEnd } from './story.js';
import { fillGaps, keepTitle, settleHeadings, settleUnits } from './structure.js';

/** Turns scores into a choice of blocks. Structure outranks the model. */
export function choose(layout: Layout, scores: Float32Array, keep: Keep): Selection {
  const selection = new Selection(layout, scores, keep);
  dropOverlays(selection);
  if (isShortPage(selection) && keepShortPage(selection)) return selection;
  const { isArticle, isDiscussion, isProduct } = layout.signals;
  const isOneText = isStory(selection);
  const isStrict = keep !== 'more';
  if (isStrict) dropMenus(selection);
  if (isProduct && isStrict) dropShopTalk(selection);
  if (isProduct) keepPrice(selection);
  if (isDiscussion) keepReplies(selection);
  else if (isStrict) dropSequels(selection);
  if (isOneText && isStrict) trimEnd(selection);
  if (isOneText && keep !== 'less') keepLead(selection);
  keepRefrains(selection);
  const units = settleUnits(selection);
  fillGaps(selection, units);
  if (isOneText && isStrict) dropCrossLinks(selection);
  if (!isArticle && keep !== 'less') keepPlainText(selection);
  dropCopies(selection, units);
  if (isDiscussion) keepWriters(selection);
  settleHeadings(selection);
  keepTitle(selection);
  if (!selection.kept.includes(1)) selection.keepLikely();
  return selection;
}
