import {
  classesOf,
  closest,
  type DomNode,
  type ElementNode,
  find,
  findAll,
  isHeading,
  named,
  textContent,
} from '../../dom/index.js';
import type { Rule, WorkingPage } from './page.js';

const HIDING_STYLE =
  /(?:^|;)\s*(?:display\s*:\s*none|(?:content-)?visibility\s*:\s*(?:hidden|collapse)|(?:(?:margin-)?(?:left|top)|text-indent)\s*:\s*-\d{4,}|clip-path\s*:\s*inset\((?:50|100)%\)|clip\s*:\s*rect\(\s*[01](?:px)?[ ,]+[01]\D)/i;
// On a wrapper these are layout or animation tricks. They only hide the element's own text.
const VANISHING_STYLE =
  /(?:^|;)\s*(?:(?:font-size|opacity)\s*:\s*0(?:\.0+)?(?:px|pt|r?em|%)?|color\s*:\s*transparent)\s*(?:!important\s*)?(?:;|$)/i;
const NO_ROOM = /(?:^|;)\s*(?:max-)?(?:width|height)\s*:\s*[01](?:px)?\s*(?:!important\s*)?(?:;|$)/i;
const HIDING_CLASS =
  /(?:^|\s)(?:hidden|hide|d-none|is-hidden|invisible|[\w-]*(?:sr-only|visually-?hidden|screen-?reader(?:-text|-only)?)|element-invisible)(?:\s|$)/i;
const SHOWN_ON_WIDE_SCREENS =
  /(?:^|\s)(?:(?:sm|md|lg|\d?xl):|d-(?:sm|md|lg|xx?l)-)(?:block|flex|grid|inline|table|contents|visible|not-sr-only)/;
const COLLAPSIBLE =
  /(?:^|[\s_-])(?:accordion|collapse|collapsible|tab-?pane|tab-?panel|tabs?[_-]+content|faq|spoiler|expand(?:able|er))/i;
const ICON_FONT = /(?:^|\s)material-(?:icons|symbols)/;
const MIN_PAGE_LENGTH = 1000;
const MAX_SHEET_LENGTH = 20_000;

/**
 * Selectors that the page's small inline style sheets hide and never mention again.
 * One that is mentioned twice may be shown again, by a media query or on a click.
 */
export function hiddenByStyle(styles: ElementNode[]): Set<string> {
  const hidden = new Set<string>();
  const sheets = styles.filter(({ attributes }) => /^(all|screen)?$/.test(attributes.media ?? '')).map(textContent);
  if (sheets.reduce((length, sheet) => length + sheet.length, 0) > MAX_SHEET_LENGTH) return hidden;
  const css = sheets.join('\n').replace(/\/\*[^*]*\*\//g, '');
  if (!css.includes('none') && !css.includes('hidden')) return hidden;

  const mentions = new Map<string, number>();
  for (const [name] of css.matchAll(/[.#][\w-]+/g)) mentions.set(name, (mentions.get(name) ?? 0) + 1);
  let depth = 0;
  for (const rule of css.split('}')) {
    const parts = rule.split('{');
    if (depth === 0 && parts.length === 2 && HIDING_STYLE.test(parts[1] ?? '')) {
      for (const selector of parts[0]?.split(',') ?? [])
        if (mentions.get(selector.trim()) === 1) hidden.add(selector.trim());
    }
    depth = Math.max(0, depth + parts.length - 2);
  }
  return hidden;
}

/** Notes what is hidden only until a reader opens it, or until a script shows the whole page. */
export function revealCollapsed(page: WorkingPage): void {
  for (const { attributes } of page.toggles) {
    const collapses =
      attributes['aria-expanded'] !== undefined ||
      (attributes['data-bs-toggle'] ?? attributes['data-toggle']) === 'collapse';
    if (!collapses || attributes['aria-haspopup']) continue;
    const id =
      attributes['aria-controls'] ??
      (attributes['data-bs-target'] ?? attributes['data-target'] ?? attributes.href)?.slice(1);
    const panel = page.targets.get(id ?? '')?.element;
    if (panel && !/^(dialog|menu|listbox|tooltip)$/.test(panel.attributes.role ?? '')) page.revealed.add(panel);
  }
  for (const name of ['main', 'h1']) {
    const [only, other] = page.landmarks.filter(named(name));
    if (!only || other) continue;
    const wrapper =
      name === 'main' ? only : closest(only.parent, (element) => findAll(element, named('p')).length > 1, 8);
    for (let element = wrapper ?? null; element; element = element.parent) page.revealed.add(element);
  }
}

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

export function isHidden(element: ElementNode, page: WorkingPage): boolean {
  const { style, hidden, class: names, id } = element.attributes;
  if (hidden !== undefined && hidden !== 'until-found') return true;
  if (element.name === 'dialog' && element.attributes.open === undefined) return true;
  if (style && HIDING_STYLE.test(style)) return true;
  if (element.attributes.popover !== undefined) return true;
  if (style && vanishes(style) && holdsOnlyText(element)) return true;
  if (names && ((HIDING_CLASS.test(names) && !SHOWN_ON_WIDE_SCREENS.test(names)) || ICON_FONT.test(names))) return true;
  if (page.hiddenByStyle.size === 0) return false;
  return page.hiddenByStyle.has(`#${id}`) || classesOf(element).some((name) => page.hiddenByStyle.has(`.${name}`));
}

function canBeOpened(element: ElementNode, page: WorkingPage): boolean {
  const { role, class: names = '' } = element.attributes;
  if (page.revealed.has(element) || role === 'tabpanel') return true;
  if (role === 'region' && element.attributes['aria-labelledby']) return true;
  if (element.name === 'span' || element.name === 'template') return false;
  return (
    COLLAPSIBLE.test(names) ||
    (/answer|content|body|panel/i.test(names) && COLLAPSIBLE.test(element.parent?.attributes.class ?? ''))
  );
}

/** A symbol that is there for the eye alone. Words that only screen readers skip are still content. */
const isDecoration = (element: ElementNode): boolean =>
  element.attributes['aria-hidden'] === 'true' &&
  element.children.every(
    (child) => child.kind === 'text' && !/[\p{L}\p{N}\p{Sc}]/u.test(child.text) && child.text.trim() !== '',
  ) &&
  element.children.length > 0;

const textLength = (node: DomNode): number =>
  node.kind === 'element' ? node.children.reduce((sum, child) => sum + textLength(child), 0) : node.text.trim().length;

/** A box that holds nearly all of the page's text, or of its main part, is the page waiting for a script. */
function isWholePage(element: ElementNode, page: WorkingPage): boolean {
  const length = textLength(element);
  if (length < MIN_PAGE_LENGTH || !find(element, (inner) => inner.name === 'p' || isHeading(inner))) return false;
  const whole = closest(element.parent, named('main')) ?? page.root;
  page.lengths.set(whole, page.lengths.get(whole) ?? textLength(whole));
  return length > (page.lengths.get(whole) ?? 0) * 0.8;
}

export const dropHidden: Rule = (element, page) => {
  if (isDecoration(element)) return null;
  if (!isHidden(element, page) || canBeOpened(element, page) || isWholePage(element, page)) return undefined;
  page.onHidden?.(element);
  return null;
};
