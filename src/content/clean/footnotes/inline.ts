import { countWords } from '../../../core/index.js';
import {
  closest,
  createElement,
  type DomNode,
  type ElementNode,
  named,
  objectList,
  textContent,
} from '../../../dom/index.js';
import { FOOTNOTE, FOOTNOTE_MARK, isBlock } from '../../../markdown/index.js';
import { isHidden } from '../hidden.js';
import type { Rule, WorkingPage } from '../page.js';
import { findNear, hasText, lettersOf, namesOf, shortText, textBeside } from '../search.js';
import { addInlineNote, firstText, MARK_TEXT, MAX_NOTE_LENGTH, signOf } from './notes.js';

const NOTE_NAME =
  /(?:^|[\s-])(?:(?:side|margin|foot|end)-?note|mfn)(?:-+(?:content|text|body|note|inline|tooltip|popup|popover|inner))*(?:\s|$)|(?:^|\s)note-+(?:content|text|body|popup)(?:\s|$)/;
const POPUP_NAME =
  /(?:tool-?tip|pop-?up|popover|hover)-*(?:text|content|body|box|inner|container|bubble|info|card)(?:\s|$)/;
const POPUP_OR_HOLDER = /(?:^|[\s-])(?:tool-?tip|pop-?up|popover)(?:\s|$)/;

/** What shows only while the pointer rests on the word before it. */
export function isPopup(element: ElementNode): boolean {
  if (element.attributes.role === 'tooltip') return true;
  if (!/tip|pop|hover/i.test(element.attributes.class ?? '')) return false;
  if (POPUP_NAME.test(namesOf(element))) return true;
  // A bare "tooltip" may be the word itself, unless it ends a span that holds the word.
  const { parent } = element;
  return (
    POPUP_OR_HOLDER.test(namesOf(element)) &&
    parent !== null &&
    /^(?:span|abbr|dfn|a)$/.test(parent.name) &&
    parent.children.length === 2 &&
    parent.children[1] === element &&
    /\S$/.test(textContent(parent.children[0] as DomNode)) &&
    !findNear(element, isPopup, 2)
  );
}

const isNamedNote = (element: ElementNode): boolean =>
  element.name === 'd-footnote' ||
  /^(?:note|doc-footnote)$/.test(element.attributes.role ?? '') ||
  (/note|mfn/i.test(`${element.attributes.class} ${element.attributes.id}`) && NOTE_NAME.test(namesOf(element)));

/** Hidden words straight after a raised or bracketed number, which a click on that number shows. */
function hidesBehindSign(element: ElementNode, page: WorkingPage): boolean {
  if (element.name !== 'span' && element.name !== 'small') return false;
  if (!hasText(element) || /sr-only|visually|reader/i.test(element.attributes.class ?? '') || !isHidden(element, page))
    return false;
  const sign = page.siblings.nodeAt(element, -1);
  if (sign?.kind !== 'element' || !signOf(sign) || countWords(textContent(element)) < 3) return false;
  const { name, attributes } = sign;
  return (
    name === 'sup' ||
    attributes['aria-expanded'] !== undefined ||
    attributes.type === 'button' ||
    /^\s*\[/.test(textContent(sign)) ||
    /(?:^|[\s-])(?:fn|ref|(?:foot)?note)/.test(`${namesOf(sign)} ${namesOf(element)}`)
  );
}

/** A span that is named for its tooltip holds the word first, and the tooltip last. */
function markOwnPopup(holder: ElementNode): void {
  if (isBlock(holder) || holder.children.length > 3 || !/tooltip|popover|glossary/i.test(holder.attributes.class ?? ''))
    return;
  const [word, popup, other] = holder.children.filter(hasText);
  if (other || word?.kind !== 'text' || popup?.kind !== 'element' || popup.name !== 'span') return;
  if (countWords(word.text) <= 4 && countWords(textContent(popup)) > countWords(word.text) && popup.attributes.class)
    popup.attributes = { ...popup.attributes, role: 'tooltip' };
}

const NOTE_TEXTS = new WeakMap<WorkingPage, Set<string>>();
const keyOf = (element: ElementNode): string => lettersOf(textContent(element)).replace(/^\d+/, '');

/** Whether the page has this text as a footnote already, for narrow screens. */
function repeatsNote(element: ElementNode, page: WorkingPage): boolean {
  const texts = NOTE_TEXTS.get(page) ?? new Set([...page.notes.values()].map(keyOf));
  NOTE_TEXTS.set(page, texts);
  return texts.size > 0 && texts.has(keyOf(element)) && !closest(element, named(FOOTNOTE), 4);
}

/** Takes away the number that stands before a note in the text, and gives it. */
function takeSign(note: ElementNode, page: WorkingPage): string | undefined {
  let sign: string | undefined;
  for (let offset = -1; offset >= -3 && !sign; offset--) {
    const node = page.siblings.nodeAt(note, offset);
    if (node?.kind === 'text') {
      // Bare text is the number only in a wrapper that the note has to itself.
      const isOwn = !page.siblings.nodeAt(note, offset - 1) && note.parent !== null && !isBlock(note.parent);
      sign = isOwn ? MARK_TEXT.exec(node.text.trim())?.[1] : undefined;
      if (sign) node.text = '';
      break;
    }
    if (node?.kind !== 'element' || !/^(?:sup|label|button|input|a|span)$/.test(node.name)) break;
    sign = signOf(node);
    if (sign || (node.name === 'label' && shortText(node, 2) !== undefined)) node.children = objectList();
    else if (hasText(node)) break;
  }
  if (note.parent?.name === 'sup') note.parent.name = 'span';
  const first = firstText(note);
  const own =
    first?.parent && first.parent !== note && /^\W?\d/.test(first.kind === 'text' ? first.text.trim() : '')
      ? signOf(first.parent)
      : undefined;
  return (sign ?? own)?.toLowerCase();
}

/** A sidenote, or a pop-up in a sentence, becomes a footnote. Left in place, it would cut the sentence in two. */
export const recogniseInlineNote: Rule = (element, page) => {
  markOwnPopup(element);
  const isNote = isNamedNote(element) || hidesBehindSign(element, page);
  if ((!isNote && !isPopup(element)) || element.name === FOOTNOTE) return undefined;
  const text = shortText(element, MAX_NOTE_LENGTH);
  // A wrapper leaves the work to the note inside it.
  const isInner = (inner: ElementNode): boolean =>
    inner.name[0] === '#'
      ? inner.name === FOOTNOTE || inner.name === FOOTNOTE_MARK
      : (isNamedNote(inner) || (isNote && (isPopup(inner) || isHidden(inner, page)))) &&
        countWords(textContent(inner)) > 1;
  if (!text || MARK_TEXT.test(text) || !/\p{L}/u.test(text.replace(/^footnote/i, ''))) return undefined;
  const inner = findNear(element, isInner, 3);
  if (inner) {
    if (inner.name[0] !== '#') inner.attributes = { ...inner.attributes, role: 'note' };
    return undefined;
  }
  if (repeatsNote(element, page)) return null;
  if (isBlock(element) || element.name === 'a' || !textBeside(element, -1, page.siblings)) return undefined;
  if (closest(element, ({ name }) => name === 'code' || name === 'button', 4)) return isNote ? undefined : null;
  if (!isNote) {
    const block = closest(element, isBlock, 5);
    const isInProse = block && /^(?:p|li|td|th|dd|blockquote|figcaption)$/.test(block.name);
    if (!isInProse && !textBeside(element, 1, page.siblings)) return undefined;
    if (/^(?:copy|copied|click|tap|opens?|share|close)\b/i.test(text)) return null;
  }
  const previous = page.siblings.nodeAt(element, -1);
  // A preview of a note is shorter than the note.
  if (previous?.kind === 'element' && previous.name === FOOTNOTE_MARK && !isNote) return null;
  const sign = isNote ? takeSign(element, page) : undefined;
  return createElement(FOOTNOTE_MARK, {
    label: addInlineNote(element.children, sign, page),
    id: element.attributes.id,
  });
};
