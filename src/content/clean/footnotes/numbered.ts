import {
  childElements,
  closest,
  createElement,
  type ElementNode,
  isHeading,
  named,
  parseHtml,
  readableText,
  textContent,
} from '../../../dom/index.js';
import { FOOTNOTE, FOOTNOTE_MARK, isBlock } from '../../../markdown/index.js';
import type { WorkingPage } from '../page.js';
import { findNear, hasOtherText, namesOf, shortText, textBeside } from '../search.js';
import { removeBacklinks } from './linked.js';
import {
  addInlineNote,
  addNote,
  firstText,
  joinContinuations,
  MAX_NOTE_LENGTH,
  signOf,
  splitAtBreaks,
  turnIntoMark,
} from './notes.js';

const NOTES_TITLE =
  /^(?:(?:foot|end) ?notes?|notes?(?: and \w+)?|references?|sources?|citations?|fu(?:ß|ss)noten|anmerkungen|quellen|notas|note|références|примечания|注释?|脚注)\s?:?$/i;
const NOTES_NAME =
  /foot-?note|end-?note|(?:^|[\s-])(?:notes|references|citations|sources|disclaimers?|legal|(?:fine|small)-?print)(?:\s|$)/;
const NOTE_ATTRIBUTES = [
  'data-footnote',
  'data-footnote-content',
  'data-note',
  'data-content',
  'data-bs-content',
  'data-tippy-content',
  'title',
];
/** What a power follows: a short number, a unit, a variable or a closing bracket of a formula. */
const BASE = /(?:(?:^|[^\d])\d{1,3}|(?:^|[^\p{L}'’])(?:[kcmdµn]?m|ft|in|yd|mi|sec|sin|cos|tan|\p{L})|[+−-]\s?\w\))$/u;

/** The signs in a mark, which may cite several notes at once. */
function signsOf(mark: ElementNode): string[] {
  const text = shortText(mark, 20) ?? '';
  const sign = signOf(mark);
  return sign ? [sign] : /^\d{1,3}(?:, ?\d{1,3})+$/.test(text) ? text.split(/, ?/) : [];
}

/** The sign that a block opens with. A bare "1." counts only among notes, since steps and clauses have it too. */
export function openingSign(block: ElementNode, isAmongNotes: boolean): string | undefined {
  const first = firstText(block);
  if (first?.kind !== 'text') return undefined;
  const holder = closest(first.parent, (one) => one === block || /^(?:sup|a)$/.test(one.name), 3);
  if (holder && holder !== block && signOf(holder)) return signOf(holder);
  const [, bracketed, symbol, bare] =
    /^\s*(?:\[(\d{1,3})\]|([*†‡§◊∆]{1,3})|\(?(\d{1,3})(?:[.):](?!\d)|\s*$))/.exec(first.text) ?? [];
  return bracketed ?? symbol ?? (isAmongNotes ? bare : undefined);
}

const announcesNotes = (element: ElementNode): boolean =>
  (isHeading(element) || /^(?:p|div|summary|dt|b|strong)$/.test(element.name)) &&
  NOTES_TITLE.test(shortText(element, 24) ?? '');

interface Pairing {
  /** The marks met so far that have no note yet, by sign. */
  waiting: Map<string, ElementNode[]>;
  pairs: { sign: string; note: ElementNode; marks: ElementNode[] }[];
}

const storyOf = (element: ElementNode | undefined): ElementNode | undefined =>
  closest(element ?? null, ({ name }) => name === 'article' || name === 'main');

/** A list after the story, with just one item for each of the story's marks. */
function answersMarks(list: ElementNode, waiting: Pairing['waiting']): boolean {
  const items = childElements(list);
  if (items.length < 2 || items.length !== waiting.size || !items.every((_, index) => waiting.has(String(index + 1))))
    return false;
  return storyOf(list) !== storyOf(waiting.get('1')?.[0]) && items.every((item) => hasOtherText(item, named('a')));
}

/** Goes through the page in order, and gives each block that opens with a sign to the marks before it that show it. */
function findPairs(marks: Set<ElementNode>, page: WorkingPage): Pairing['pairs'] {
  const { waiting, pairs }: Pairing = { waiting: new Map(), pairs: [] };
  const claim = (note: ElementNode, sign: string | undefined): boolean => {
    const found = sign === undefined ? undefined : waiting.get(sign);
    if (!sign || !found || findNear(note, isHeading)) return false;
    const { length } = textContent(note).trim();
    if (length <= sign.length + 3 || length > MAX_NOTE_LENGTH) return false;
    waiting.delete(sign);
    return pairs.push({ sign, note, marks: found }) > 0;
  };

  function visit(parent: ElementNode, inherited: boolean): void {
    let isAmongNotes = inherited;
    let followsRule = false;
    for (const element of childElements(parent)) {
      if (marks.has(element)) {
        for (const sign of signsOf(element)) if (!waiting.get(sign)?.push(element)) waiting.set(sign, [element]);
      } else if (waiting.size === 0 || !isBlock(element)) visit(element, isAmongNotes);
      else if (announcesNotes(element)) isAmongNotes = true;
      else if (isHeading(element)) isAmongNotes = followsRule = false;
      else if (element.name === 'hr') followsRule = true;
      else {
        const holdsNotes =
          isAmongNotes || NOTES_NAME.test(namesOf(element)) || /endnotes/.test(element.attributes.role ?? '');
        visitBlock(element, holdsNotes, followsRule);
      }
      if (isHeading(element) && !marks.has(element)) visit(element, false);
    }
  }

  function visitBlock(block: ElementNode, isAmongNotes: boolean, followsRule: boolean): void {
    if (block.name === 'ol' && (isAmongNotes || followsRule || answersMarks(block, waiting))) {
      const start = Number(block.attributes.start) || 1;
      childElements(block).forEach((item, index) => void (item.name === 'li' && claim(item, String(start + index))));
      return;
    }
    const sign = /^(?:p|li|div|aside)$/.test(block.name) ? openingSign(block, isAmongNotes || followsRule) : undefined;
    if (sign && waiting.has(sign)) {
      const lines = block.children.filter((child) => child.kind === 'element' && child.name === 'br');
      const opensLine = (line: (typeof lines)[number]): boolean => {
        const next = line.kind === 'element' && page.siblings.nodeAt(line, 1);
        return next ? /^\s*[[(]?(?:\d{1,3}\b|[*†‡§])/.test(textContent(next)) : false;
      };
      if (lines.some(opensLine)) splitAtBreaks(block);
      else if (
        childElements(block).filter((part) => isBlock(part) && openingSign(part, true)).length < 2 &&
        claim(block, sign)
      )
        return;
    }
    if (block.name !== 'pre' && block.name !== FOOTNOTE) visit(block, isAmongNotes);
  }

  visit(page.root, false);
  return pairs;
}

/** A mark follows words. One that opens a line is a note's own number, or a verse's. */
function followsWords(mark: ElementNode, page: WorkingPage): boolean {
  const before = textBeside(mark, -1, page.siblings).trimEnd().slice(-12);
  if (!before || before === '[' || closest(mark, ({ name }) => name === 'code' || name === 'pre', 4)) return false;
  return mark.name === 'a' || !/^[\da-z]+$/.test(shortText(mark, 8) ?? '') || !BASE.test(before);
}

/** A note that its mark holds in an attribute, for a script to show. */
function noteInAttribute(mark: ElementNode): string | undefined {
  const value = NOTE_ATTRIBUTES.map(
    (name) => mark.attributes[name] ?? (mark.parent?.name === 'sup' ? mark.parent.attributes[name] : undefined),
  ).find(Boolean);
  const text = value?.includes('<') ? readableText(parseHtml(value)) : value;
  return text && /\S+ \S+ \S+/.test(text) && !/^(?:jump|go|see|click|link)\b.{0,25}$/i.test(text) ? text : undefined;
}

/** Pairs marks that no link ties to a note with the notes that show the same number further down. */
export function pairNumbered(unlinked: ElementNode[], page: WorkingPage): void {
  const lists = page.raised
    .map(({ element }) => element)
    .filter(
      (one) =>
        one.name === 'sup' &&
        signsOf(one).length > 1 &&
        !findNear(one, ({ name }) => name === 'a' || name === FOOTNOTE_MARK),
    );
  const marks = new Set([...unlinked, ...lists].filter((mark) => followsWords(mark, page)));
  const labels = new Map<ElementNode, Map<string, string>>();
  for (const { sign, note, marks: found } of marks.size > 0 ? findPairs(marks, page) : []) {
    removeBacklinks(note, sign, Infinity, page);
    const label = addNote(note, sign, page);
    for (const mark of found) labels.set(mark, (labels.get(mark) ?? new Map()).set(sign, label));
  }
  for (const mark of marks) {
    const signs = signsOf(mark);
    const found = labels.get(mark);
    const text = found ? undefined : noteInAttribute(mark);
    if (text) turnIntoMark(mark, addInlineNote([text], signs[0], page), page);
    else if (found && signs.length === 1) turnIntoMark(mark, found.get(signs[0] ?? '') ?? '', page);
    else if (found) {
      const parts = signs.map((sign) =>
        found.has(sign) ? createElement(FOOTNOTE_MARK, { label: found.get(sign) }) : createElement('sup', {}, [sign]),
      );
      Object.assign(mark, { name: 'span', children: parts });
    }
  }
  joinContinuations(page);
}
