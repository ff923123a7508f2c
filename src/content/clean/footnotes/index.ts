import { append, type ElementNode, findAll, named, removeAll } from '../../../dom/index.js';
import { FOOTNOTE, FOOTNOTE_MARK } from '../../../markdown/index.js';
import type { WorkingPage } from '../page.js';
import { pairLinked } from './linked.js';
import { pairNumbered } from './numbered.js';
import { findTypedMarks } from './typed.js';

export { isPopup, recogniseInlineNote } from './inline.js';

/** Pairs each footnote mark with its note: by its link where that leads to one, and else by its number. */
export function pairFootnotes(page: WorkingPage): void {
  pairNumbered([...pairLinked(page), ...findTypedMarks(page)], page);
}

/** Brings back each note that the kept content points at, and drops those that stood in a sentence which is gone. */
export function restoreFootnotes(content: ElementNode, notes: ReadonlyMap<string, ElementNode>): void {
  if (notes.size === 0) return;
  const labelsIn = (holder: ElementNode): string[] =>
    findAll(holder, named(FOOTNOTE_MARK)).map(({ attributes }) => attributes.label ?? '');
  const wanted = new Set(labelsIn(content));
  const present = new Set(findAll(content, named(FOOTNOTE)));
  removeAll([...present].filter(({ attributes }) => attributes.inline && !wanted.has(attributes.label ?? '')));
  for (const label of wanted) {
    const note = notes.get(label);
    if (!note || present.has(note)) continue;
    append(content, note);
    for (const inner of labelsIn(note)) wanted.add(inner);
  }
}
