import { percentDecode, squash, withoutFragment } from '../../core/index.js';
import {
  append,
  closest,
  createElement,
  type ElementNode,
  find,
  findOutermost,
  isHeading,
  named,
  removeAll,
  textContent,
} from '../../dom/index.js';
import { FOOTNOTE, FOOTNOTE_MARK, isBlock } from '../../markdown/index.js';
import type { Placed, WorkingPage } from './page.js';
import { Siblings } from './siblings.js';

const MARK_TEXT = /^[[(]?\s*(?:(?:note|nb|fn)\s?)?(\d{1,4}|[a-z]|[ivx]{1,5}|[*†‡§]{1,3})\s*[\])]?[.:]?$/i;
const MARK_HINT = /footnote|noteref|fn-?ref|biblioref|citation-reference/i;
const BACKLINK_HINT = /back-?(?:link|ref)|reversefootnote|footnote-(?:back|return|number)|(?:^|\s)label(?:\s|$)/i;
const BACKLINK_TEXT = /^(?:\^|[↩↑⤴↵][\ufe0e\ufe0f]?\d*)$/;
const MAX_NOTE_LENGTH = 5000;

function targetOf(link: ElementNode, page: WorkingPage): Placed | undefined {
  const href = link.attributes.href ?? '';
  const isSamePage = href.startsWith('#') || withoutFragment(page.resolve(href) ?? '') === page.url;
  const fragment = href.slice(href.indexOf('#') + 1);
  return isSamePage ? (page.targets.get(fragment) ?? page.targets.get(percentDecode(fragment))) : undefined;
}

function isMark(link: ElementNode): boolean {
  const { class: names, role, rel, id, href } = link.attributes;
  const isRaised =
    link.parent?.name === 'sup' || link.children.some((child) => child.kind === 'element' && child.name === 'sup');
  const isHinted =
    MARK_HINT.test(`${names} ${role} ${rel} ${id}`) || /#_?(?:fn|ftn|ftnt|footnote|edn)[\W_]?\d/.test(href ?? '');
  return (isRaised || isHinted) && MARK_TEXT.test(squash(textContent(link)));
}

/** The element that holds a note's text, given the one that its mark points at. */
function noteAt(target: ElementNode, siblings: Siblings): ElementNode | undefined {
  if (target.name === 'dt') return siblings.at(target, 1);
  const block = closest(target, isBlock, 3);
  if (!block) return undefined;
  const { parent } = block;
  const note = block !== target && parent?.name === 'li' ? parent : block;
  const isNote = /^(li|p|div|aside|table|dd|section)$/.test(note.name) && !find(note, isHeading);
  // A block that holds several notes, one to a line, cannot stand for one of them.
  const isShared = block !== target && note.children.some((child) => child.kind === 'element' && child.name === 'br');
  return isNote && !isShared && textContent(note).length <= MAX_NOTE_LENGTH ? note : undefined;
}

/** Takes away a note's own number and its links back to the text. */
function removeBacklinks(note: ElementNode, order: number, page: WorkingPage): void {
  const isBacklink = (element: ElementNode): boolean => {
    const text = squash(textContent(element));
    if (text.length > 40) return false;
    if (BACKLINK_HINT.test(`${element.attributes.class} ${element.attributes.role}`) || BACKLINK_TEXT.test(text))
      return true;
    return element.name === 'a' && MARK_TEXT.test(text) && (targetOf(element, page)?.order ?? Infinity) <= order;
  };
  removeAll(findOutermost(note, isBacklink));
  const first = note.children.find((child) => textContent(child).trim());
  if (first?.kind === 'text') first.text = first.text.replace(/^\s*[.:)]\s+/, '');
  else if (first?.kind === 'element' && first.name === 'sup' && MARK_TEXT.test(textContent(first))) removeAll([first]);
}

function turnIntoMark(link: ElementNode, label: string): void {
  const { parent } = link;
  // The brackets and the raising go with the link, unless they are shared with other marks.
  const isOwnWrapper =
    parent?.name === 'sup' && MARK_TEXT.test(squash(textContent(parent))) && !find(parent, named(FOOTNOTE_MARK));
  if (parent?.name === 'sup') parent.name = 'span';
  const mark = isOwnWrapper ? parent : link;
  mark.name = FOOTNOTE_MARK;
  mark.attributes = { label, id: mark.attributes.id ?? link.attributes.id };
  mark.children = [];
}

function turnIntoNote(note: ElementNode, label: string): void {
  if (note.name === 'table') {
    const cells = findOutermost(note, named('td'));
    note.children = [];
    for (const child of cells.flatMap((cell) => cell.children)) append(note, child);
  }
  note.name = FOOTNOTE;
  note.attributes = { label, id: note.attributes.id };
}

/** Pairs each footnote mark with the note that it points at. Returns the notes by label. */
export function pairFootnotes(page: WorkingPage): Map<string, ElementNode> {
  const siblings = new Siblings();
  const labels = new Map<ElementNode, string>();
  const notes = new Map<string, ElementNode>();
  const terms: ElementNode[] = [];
  for (const { element: link, order } of page.fragmentLinks) {
    const target = link.parent && isMark(link) ? targetOf(link, page) : undefined;
    if (!target || target.order <= order) continue;
    let label = labels.get(target.element);
    if (!label) {
      const note = noteAt(target.element, siblings);
      if (!note || closest(link, (ancestor) => ancestor === note)) continue;
      const shown = MARK_TEXT.exec(squash(textContent(link)))?.[1]?.toLowerCase() ?? '';
      label = /^\w+$/.test(shown) && !notes.has(shown) ? shown : `n${notes.size + 1}`;
      removeBacklinks(note, target.order, page);
      turnIntoNote(note, label);
      if (target.element.name === 'dt') terms.push(target.element);
      labels.set(target.element, label);
      notes.set(label, note);
    }
    turnIntoMark(link, label);
  }
  removeAll(terms);
  for (const sidenote of page.sidenotes) {
    const label = notes.has(String(notes.size + 1)) ? `n${notes.size + 1}` : String(notes.size + 1);
    const note = createElement(FOOTNOTE, { label }, sidenote.children.splice(0));
    append(page.root, note);
    notes.set(label, note);
    turnIntoMark(sidenote, label);
  }
  return notes;
}

/** Brings back each note that the kept content points at but does not hold. */
export function restoreFootnotes(content: ElementNode, notes: ReadonlyMap<string, ElementNode>): void {
  if (notes.size === 0) return;
  const labelsOf = (name: string): Set<string> =>
    new Set(findOutermost(content, named(name)).map((element) => element.attributes.label ?? ''));
  const present = labelsOf(FOOTNOTE);
  for (const label of labelsOf(FOOTNOTE_MARK)) {
    const note = notes.get(label);
    if (note && !present.has(label)) append(content, note);
  }
}
