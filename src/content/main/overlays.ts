import { HINT } from './names.js';
import { closestBox, holds } from './outline.js';
import type { Selection } from './selection.js';
import { TAG } from './tags.js';

/** A cookie notice or a dialog can outweigh a brief story, but it stands apart from the title and the text under it. */
export function dropOverlays(selection: Selection): void {
  const { outline, title, proseBefore } = selection.layout;
  const story =
    title && closestBox(title.box, ({ end }) => (proseBefore[end] ?? 0) > (proseBefore[title.index + 1] ?? 0));
  if (!title || !story) return;
  for (const box of outline.boxes) {
    const isOverlay = box.names.hints & HINT.consent || box.tag === TAG.dialog;
    if (isOverlay && !holds(box, title.index) && !holds(story, box.first)) selection.set(box, false);
  }
}
