import { classesOf, type ElementNode } from '../../dom/index.js';
import { isLigature } from './icons.js';
import type { Rule, WorkingPage } from './page.js';
import { comesIntoView } from './revealed.js';
import { hasText, lettersOf, shortText } from './search.js';
import { HIDING_STYLE } from './styles.js';

// On a wrapper these are layout or animation tricks. They only hide the element's own text.
const VANISHING_STYLE =
  /(?:^|;)\s*(?:(?:font-size|opacity)\s*:\s*0(?:\.0+)?(?:px|pt|r?em|%)?|color\s*:\s*transparent)\s*(?:!important\s*)?(?:;|$)/i;
const NO_ROOM = /(?:^|;)\s*(?:max-)?(?:width|height)\s*:\s*[01](?:px)?\s*(?:!important\s*)?(?:;|$)/i;
const HIDING_CLASS =
  /(?:^|\s)(?:hidden|hide|d-none|is-hidden|invisible|(?:(?:x|tw):)?[\w-]*(?:sr-only|visually-?hidden|screen-?reader(?:-text|-only)?)|element-invisible|show-for-sr)(?:\s|$)/i;
const SHOWN_ON_WIDE_SCREENS =
  /(?:^|\s)(?:(?:sm|md|lg|\d?xl):|d-(?:sm|md|lg|xx?l)-)(?:block|flex|grid|inline|table|contents|visible|not-sr-only)/;
const MAX_TWIN_LENGTH = 200;

const vanishes = (style: string): boolean =>
  (VANISHING_STYLE.test(style) || (NO_ROOM.test(style) && /overflow\s*:\s*hidden/i.test(style))) &&
  !/transform|transition|background-clip/.test(style);

/** Whether nothing inside can set a style of its own. */
const holdsOnlyText = ({ children }: ElementNode): boolean =>
  children.every(
    (child) =>
      child.kind !== 'element' ||
      (/^(a|b|i|em|strong|br)$/.test(child.name) &&
        !child.attributes.style &&
        !child.attributes.class &&
        holdsOnlyText(child)),
  );

export function isHidden(element: ElementNode, { styles }: WorkingPage): boolean {
  const { style, hidden, class: names, id } = element.attributes;
  if (hidden !== undefined && hidden !== 'until-found') return true;
  if (element.name === 'dialog' && element.attributes.open === undefined) return true;
  if (style && HIDING_STYLE.test(style)) return true;
  if (element.attributes.popover !== undefined) return true;
  if (style && vanishes(style) && holdsOnlyText(element)) return true;
  if (names && HIDING_CLASS.test(names) && !SHOWN_ON_WIDE_SCREENS.test(names)) return true;
  if (styles.hidden.size === 0) return false;
  return styles.hidden.has(`#${id}`) || classesOf(element).some((name) => styles.hidden.has(`.${name}`));
}

const isUnread = ({ attributes }: ElementNode): boolean => attributes['aria-hidden'] === 'true';

/** A symbol that is there for the eye alone. Words that only screen readers skip are still content. */
const isDecoration = (element: ElementNode): boolean =>
  isUnread(element) &&
  element.children.every(
    (child) => child.kind === 'text' && !/[\p{L}\p{N}\p{Sc}]/u.test(child.text) && child.text.trim() !== '',
  ) &&
  element.children.length > 0;

const digitsOf = (text: string): string => text.replace(/\D+/g, '');

/** Whether `spoken` gives screen readers what `drawn` shows, as one price is often given twice. */
function saysTheSame(spoken: ElementNode, drawn: ElementNode, page: WorkingPage): boolean {
  if (!isUnread(drawn) || isUnread(spoken)) return false;
  const shown = shortText(drawn, MAX_TWIN_LENGTH);
  const said = shown && shortText(spoken, MAX_TWIN_LENGTH);
  if (!shown || !said || !lettersOf(shown) || isHidden(drawn, page)) return false;
  // Where the two agree to the letter, the one on the screen has the page's own styling.
  if (isHidden(spoken, page) && said.includes(shown)) return false;
  if (lettersOf(said) === lettersOf(shown)) return true;
  if (
    /\p{Sc}/u.test(shown) &&
    said
      .match(/\p{Sc}\s?\d+(?:[.,]\d+)*/gu)
      ?.map(digitsOf)
      .join() === digitsOf(shown)
  )
    return true;
  const isForReaders =
    isHidden(spoken, page) || /off-?screen|a11y|assistive|accessib/i.test(spoken.attributes.class ?? '');
  return isForReaders && /\p{Sc}/u.test(shown) && digitsOf(shown) !== '' && digitsOf(said).includes(digitsOf(shown));
}

/** The element beside this one that passes the test. */
function twinOf(element: ElementNode, page: WorkingPage, test: (other: ElementNode) => boolean): boolean {
  if ((element.parent?.children.length ?? 0) < 2 || !hasText(element)) return false;
  return [-1, 1].some((offset) => {
    const other = page.siblings.nodeAt(element, offset);
    return other?.kind === 'element' && test(other);
  });
}

/** Of a text that is given twice, the one for screen readers stays: it has the punctuation that the other draws. */
export const dropHidden: Rule = (element, page) => {
  if (isDecoration(element) || isLigature(element)) return null;
  if (isUnread(element) && twinOf(element, page, (spoken) => saysTheSame(spoken, element, page))) return null;
  if (!isHidden(element, page) || comesIntoView(element, page)) return undefined;
  if (twinOf(element, page, (drawn) => saysTheSame(element, drawn, page))) return undefined;
  page.onHidden?.(element);
  return null;
};
