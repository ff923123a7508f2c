import { percentDecode, squash, withoutFragment } from '../../../core/index.js';
import {
  closest,
  type ElementNode,
  find,
  findOutermost,
  isHeading,
  removeAll,
  textContent,
} from '../../../dom/index.js';
import { FOOTNOTE, isBlock } from '../../../markdown/index.js';
import type { Placed, WorkingPage } from '../page.js';
import { findNear, hasText } from '../search.js';
import { Siblings } from '../siblings.js';
import {
  addNote,
  firstText,
  MARK_TEXT,
  MAX_NOTE_LENGTH,
  removeOwnSign,
  signOf,
  splitAtBreaks,
  turnIntoMark,
} from './notes.js';

const MARK_HINT = /footnote|noteref|fn-?ref|biblioref|citation-reference/i;
const NOTE_ADDRESS = /#_?(?:fn|ftn|ftnt|footnote|edn|endnote|sdfootnote|note)[\W_]?\d/;
const BACKLINK_HINT =
  /back-?(?:link|ref)|reversefootnote|footnote-(?:back|return|number|to-top)|(?:^|\s)label(?:\s|$)/i;
const BACKLINK_TEXT = /^(?:\^|[↩↑⤴↵][\ufe0e\ufe0f]?\d*)$/;

function targetOf(link: ElementNode, page: WorkingPage): Placed | undefined {
  const { href } = link.attributes;
  // A mark that opens a pop-up names its note in an attribute of its own.
  if (!href || href === '#') {
    const ids = Object.entries(link.attributes).filter(([name]) => /^(?:aria-|data-|popovertarget$)/.test(name));
    return ids
      .map(([, id = '']) => page.targets.get(id.replace(/^#/, '')))
      .find((target) => target && target.element !== link);
  }
  const isSamePage = href.startsWith('#') || withoutFragment(page.resolve(href) ?? '') === page.url;
  const fragment = href.slice(href.indexOf('#') + 1);
  return isSamePage ? (page.targets.get(fragment) ?? page.targets.get(percentDecode(fragment))) : undefined;
}

function isMarked(link: ElementNode): boolean {
  const { class: names, role, rel, id, href } = link.attributes;
  return (
    link.name === 'sup' ||
    link.parent?.name === 'sup' ||
    link.parent?.parent?.name === 'sup' ||
    link.children.some((child) => child.kind === 'element' && child.name === 'sup') ||
    MARK_HINT.test(`${names} ${role} ${rel} ${id} ${link.parent?.name === 'span' && link.parent.attributes.class}`) ||
    NOTE_ADDRESS.test(href ?? '')
  );
}

/** A plain link is a mark when it stands in square brackets. One in round ones names an equation. */
function isBracketed(link: ElementNode, page: WorkingPage): boolean {
  if (/^\s*\[\d+\]\s*$/.test(textContent(link))) return true;
  const before = page.siblings.nodeAt(link, -1);
  return before?.kind === 'text' && before.text.endsWith('[');
}

const hasBreak = ({ children }: ElementNode): boolean =>
  children.some((child) => child.kind === 'element' && child.name === 'br');

/** The element that holds a note's text, given the one that its mark points at. */
function noteAt(target: ElementNode, siblings: Siblings): ElementNode | undefined {
  if (target.name === 'dt') return siblings.at(target, 1);
  if (!isBlock(target) && textContent(target).trim().length > 16 && target.name !== 'a') return target;
  // Several notes may share a block, one to a line.
  const shared = isBlock(target)
    ? undefined
    : closest(target.parent, (holder) => hasBreak(holder) || isBlock(holder), 2);
  if (shared && hasBreak(shared)) {
    const first = firstText(shared);
    const opensBlock =
      first &&
      (closest(first.parent, (one) => one === target, 3) || !hasText(target)) &&
      siblings.at(target, -1) === undefined;
    const isAlone =
      opensBlock &&
      !find(
        shared,
        (one) => one !== target && one.name === target.name && (one.attributes.id ?? one.attributes.name) !== undefined,
      );
    if (!isAlone) splitAtBreaks(shared);
  }
  const block = closest(target, isBlock, 3);
  if (!block) return undefined;
  const { parent } = block;
  // The number may have a box of its own beside the text.
  const isNumber =
    parent && parent.children.length <= 5 && (!hasText(block) || signOf(block)) && !siblings.at(block, -1);
  const note = parent && ((block !== target && parent.name === 'li') || isNumber) ? parent : block;
  const isNote = /^(li|p|div|aside|table|tr|dd|section)$/.test(note.name) && !find(note, isHeading);
  return isNote && note.name !== 'tr' && textContent(note).length <= MAX_NOTE_LENGTH ? note : undefined;
}

/** Takes away a note's links back to the text, and its own number. */
export function removeBacklinks(note: ElementNode, sign: string, order: number, page: WorkingPage): void {
  const isBacklink = (element: ElementNode): boolean => {
    const text = squash(textContent(element));
    if (text.length > 40) return false;
    if (BACKLINK_HINT.test(`${element.attributes.class} ${element.attributes.role}`) || BACKLINK_TEXT.test(text))
      return true;
    const mayLeadBack = element.name === 'a' && (MARK_TEXT.test(text) || /^\W*(?:back|return)\b/i.test(text));
    return mayLeadBack && (targetOf(element, page)?.order ?? Infinity) <= order;
  };
  removeAll(findOutermost(note, isBacklink));
  removeOwnSign(note, sign);
}

/** Pairs the marks that point at their notes. Returns the marks that lead nowhere. */
export function pairLinked(page: WorkingPage): ElementNode[] {
  const siblings = new Siblings();
  const labels = new Map<ElementNode, string>();
  const terms: ElementNode[] = [];
  const unpaired: ElementNode[] = [];
  const buttons = page.toggles.filter(
    ({ name, attributes }) =>
      name === 'button' && (attributes.popovertarget ?? attributes['aria-describedby'] ?? attributes['aria-controls']),
  );
  const plain = page.raised.filter(
    ({ element }) => !findNear(element, ({ name }) => name === 'a' || name === 'button', 2),
  );
  for (const { element: link, order } of [
    ...page.fragmentLinks,
    ...plain,
    ...buttons.map((element) => ({ element, order: -1 })),
  ]) {
    const sign = link.parent && link.children.length <= 3 ? signOf(link) : undefined;
    if (!sign || !(isMarked(link) || isBracketed(link, page) || link.attributes.popovertarget)) continue;
    const target = targetOf(link, page);
    if (!target && link.name !== 'button') unpaired.push(link);
    if (!target || target.order <= order) continue;
    let label = labels.get(target.element);
    if (!label) {
      const note = noteAt(target.element, siblings);
      if (!note || note.name === FOOTNOTE || closest(link, (ancestor) => ancestor === note)) {
        unpaired.push(link);
        continue;
      }
      const isInSentence = !isBlock(note) && note.parent === (link.parent?.name === 'sup' ? link.parent : link).parent;
      removeBacklinks(note, sign, target.order, page);
      label = addNote(note, sign, page);
      if (isInSentence) terms.push(note);
      if (target.element.name === 'dt') terms.push(target.element);
      labels.set(target.element, label);
    }
    turnIntoMark(link, label, page);
  }
  removeAll(terms);
  return unpaired;
}
