import { squash } from '../../../core/index.js';
import {
  append,
  createElement,
  type DomNode,
  type ElementNode,
  find,
  findOutermost,
  named,
  objectList,
  removeAll,
  textContent,
} from '../../../dom/index.js';
import { FOOTNOTE, FOOTNOTE_MARK } from '../../../markdown/index.js';
import type { WorkingPage } from '../page.js';
import { hasText, shortText } from '../search.js';

export const MARK_TEXT =
  /^[[(]?\s*(?:(?:(?:foot)?note|nb|fn)\s?)?(\d{1,4}|[a-z]|[ivx]{1,5}|[*†‡§◊∆]{1,3})\s*[\])]?[.:]?$/i;
export const MAX_NOTE_LENGTH = 5000;

/** The number, letter or sign that an element shows, if that is all it shows. */
export const signOf = (element: ElementNode): string | undefined =>
  MARK_TEXT.exec(shortText(element, 16) ?? '')?.[1]?.toLowerCase();

/** The text node that a node opens with. */
export function firstText(node: DomNode): DomNode | undefined {
  const first = node.kind === 'element' ? node.children.find(hasText) : node;
  return first?.kind === 'element' ? firstText(first) : first;
}

/** Takes away the number that a note opens with, and the punctuation around it. */
export function removeOwnSign(note: ElementNode, sign: string): void {
  // Brackets may stand outside the element that holds the number.
  const bracket = firstText(note);
  if (bracket?.kind === 'text' && /^\s*\[\s*$/.test(bracket.text)) bracket.text = '';
  const first = firstText(note);
  if (first?.kind !== 'text') return;
  const [opening = '', shown] =
    /^\s*[[(]?(\w{1,4}|[*†‡§◊∆]{1,3})(?:[\])][.:]?|[.:](?!\d)|(?<!\w)|\s*$)\s*/.exec(first.text) ?? [];
  if (shown?.toLowerCase() === sign) first.text = first.text.slice(opening.length);
  const rest = firstText(note);
  if (rest?.kind === 'text') rest.text = rest.text.replace(/^\s*(?:\[?\]|[.:)](?=\s))\s*/, '');
}

/** Makes an element a note, and gives its label: the sign that the page shows, if that is free. */
export function addNote(note: ElementNode, sign: string, { notes }: WorkingPage): string {
  const label = /^\w+$/.test(sign) && !notes.has(sign) ? sign : `n${notes.size + 1}`;
  if (note.name === 'table') {
    const cells = findOutermost(note, named('td'));
    note.children = objectList();
    for (const child of cells.flatMap((cell) => cell.children)) append(note, child);
  }
  note.name = FOOTNOTE;
  note.attributes = { label, id: note.attributes.id };
  notes.set(label, note);
  return label;
}

/** Makes a note of text that stood in a sentence or an attribute. It has no place in the tree yet. */
export function addInlineNote(content: (DomNode | string)[], sign: string | undefined, page: WorkingPage): string {
  const note = createElement('div', {}, content);
  if (sign) removeOwnSign(note, sign);
  const label = addNote(note, sign ?? String(page.notes.size + 1), page);
  note.attributes.inline = 'true';
  return label;
}

/** Takes away brackets that stand in the text around a mark. */
function removeBrackets(mark: ElementNode, page: WorkingPage): void {
  const [before, after] = [-1, 1].map((offset) => page.siblings.nodeAt(mark, offset));
  if (before?.kind !== 'text' || after?.kind !== 'text' || !before.text.endsWith('[') || !after.text.startsWith(']'))
    return;
  before.text = before.text.slice(0, -1);
  after.text = after.text.slice(1);
}

export function turnIntoMark(link: ElementNode, label: string, page: WorkingPage): void {
  const { parent } = link;
  // The brackets and the raising go with the link, unless they are shared with other marks.
  const isOwnWrapper =
    parent?.name === 'sup' && MARK_TEXT.test(squash(textContent(parent))) && !find(parent, named(FOOTNOTE_MARK));
  if (parent?.name === 'sup') parent.name = 'span';
  const mark = isOwnWrapper ? parent : link;
  removeBrackets(mark, page);
  mark.name = FOOTNOTE_MARK;
  mark.attributes = { label, id: mark.attributes.id ?? link.attributes.id };
  removeAll(mark.children);
}

/** Cuts a block that holds several notes, one to a line, into a box for each line. */
export function splitAtBreaks(block: ElementNode): void {
  const lines: DomNode[][] = [[]];
  for (const child of block.children) {
    if (child.kind === 'element' && child.name === 'br') lines.push([]);
    else lines.at(-1)?.push(child);
  }
  block.children = objectList();
  if (block.name === 'p') block.name = 'div';
  for (const line of lines)
    if (line.some((node) => node.kind === 'element' || hasText(node))) append(block, createElement('p', {}, line));
}

/** Gives each note the paragraphs that stand between it and the next note. */
export function joinContinuations(page: WorkingPage): void {
  for (const parent of new Set([...page.notes.values()].map((note) => note.parent))) {
    let note: ElementNode | undefined;
    let waiting: ElementNode[] = [];
    for (const child of parent?.children.filter(hasText) ?? []) {
      if (child.kind === 'element' && child.name === FOOTNOTE) {
        const isNext = Number(child.attributes.label) === Number(note?.attributes.label) + 1;
        if (note && isNext && waiting.length <= 3) for (const part of waiting) append(note, part);
        [note, waiting] = [child, []];
      } else if (
        child.kind === 'element' &&
        /^(?:p|blockquote|ul|pre)$/.test(child.name) &&
        !find(child, named(FOOTNOTE_MARK))
      )
        waiting.push(child);
      else note = undefined;
    }
    if (parent) parent.children = parent.children.filter((child) => child.parent === parent);
  }
}
