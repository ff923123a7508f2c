import { type Box, closestBox, totalOver } from './outline.js';
import type { Selection } from './selection.js';
import { TAG } from './tags.js';

const isFurnitureTag = (tag: number): boolean => tag >= TAG.nav && tag <= TAG.dialog;

/**
 * A page written by hand, or in Markdown, is a title and bare paragraphs, headings and lists in one box.
 * No template put anything among them, so its lists of links and its closing lines are the writer's too.
 */
export function keepPlainText(selection: Selection): void {
  const { layout, blocks, kept } = selection;
  const { title } = layout;
  const text = title?.box.parent;
  if (!title || title.linked > 0 || !text || text.ownProse < layout.outline.root.prose / 4) return;
  if (totalOver(selection.keptWords(), text.first, text.end) < text.prose / 2) return;
  const isSetApart = (box: Box): boolean =>
    box === text ||
    isFurnitureTag(box.tag) ||
    box.names.tokens.length > 0 ||
    (box.tag === TAG.other && box.element.name === 'div');
  for (const { index, box } of blocks.slice(title.index + 1, text.end))
    if (box !== text && closestBox(box, isSetApart) === text) kept[index] = 1;
}
