import { HINT } from './names.js';
import { type Box, closestBox, holds } from './outline.js';
import type { Selection } from './selection.js';
import { TAG } from './tags.js';

export const isOverlay = ({ names, tag }: Box): boolean => (names.hints & HINT.consent) !== 0 || tag === TAG.dialog;

/** A cookie notice or a dialog can outweigh a brief story, but it stands apart from the title and the text under it. */
export function dropOverlays(selection: Selection): void {
  const { outline, title, proseBefore } = selection.layout;
  const story =
    title && closestBox(title.box, ({ end }) => (proseBefore[end] ?? 0) > (proseBefore[title.index + 1] ?? 0));
  if (!title || !story) return;
  for (const box of outline.boxes) {
    if (isOverlay(box) && !holds(box, title.index) && !holds(story, box.first)) selection.set(box, false);
  }
}
