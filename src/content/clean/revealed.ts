import { countWords } from '../../core/index.js';
import {
  closest,
  type DomNode,
  type ElementNode,
  find,
  findAll,
  isHeading,
  named,
  objectList,
  textContent,
} from '../../dom/index.js';
import type { WorkingPage } from './page.js';
import { findNear, lettersOf, namesOf, shortText } from './search.js';

const COLLAPSIBLE =
  /(?:^|[\s_-])(?:accordion|collapse|collapsible|tab-?pane|tab-?panel|tabs?[_-]+content|faq|spoiler|expand(?:able|er))/i;
const MORE_LABEL =
  /^\W*(?:(?:read|show|see|view) (?:the )?(?:more|all|rest|full|whole|entire)\b.{0,15}|more|continue reading|expand|weiterlesen|mehr(?: anzeigen| lesen)?|(?:lire la suite|(?:voir|lire) plus)|(?:leer|ver) m[aá]s|leia mais|leggi (?:tutto|di più)|lees meer|читать (?:далее|полностью)|展开(?:全文)?|阅读全文|続きを読む|もっと見る)[^\p{L}]*$/iu;
const REST_NAME =
  /(?:^|[\s-])(?:(?:read|show|see)-?more-(?:text|content|target)|more-?(?:text|content)|(?:full|rest|remaining)-(?:text|description|review|bio)|(?:text|description|review|bio)-(?:full|rest|more)|text-exposed-show)(?:\s|$)/;
/** Boxes that stay shut until something happens, or until the reader pays. */
const SHUT =
  /modal|dialog|popup|pop-up|overlay|cookie|consent|gdpr|privacy|menu|dropdown|error|paywall|premium|subscri|regist|log-?in/;
const MIN_PAGE_LENGTH = 1000;
const MIN_BODY_WORDS = 40;
const LONGEST_BYLINE = 600;
const MOST_BOXES_BETWEEN = 20;
/** An app keeps these ready in case it cannot start. */
const NOTICE = /javascript|your browser|try again|went wrong/i;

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

/** The length of a node's text outside links. */
function proseLength(node: DomNode, page: WorkingPage): number {
  if (node.kind !== 'element') return node.text.trim().length;
  if (node.name === 'a' || node.name === 'nav' || node.name === 'textarea' || node.name === 'select') return 0;
  let length = page.lengths.get(node);
  if (length === undefined) {
    length = 0;
    for (let at = 0; at < node.children.length; at++) length += proseLength(node.children[at] as DomNode, page);
    if (length > MIN_PAGE_LENGTH || node.children.length > 20) page.lengths.set(node, length);
  }
  return length;
}

const isDialog = ({ name, attributes }: ElementNode): boolean =>
  name === 'dialog' || /dialog|menu|alert/.test(attributes.role ?? '') || attributes.popover !== undefined;

export const isShut = (element: ElementNode): boolean => isDialog(element) || SHUT.test(namesOf(element));

/** Whether an element comes after the title, with little more than a byline between them. */
function followsTitle(element: ElementNode, title: ElementNode, page: WorkingPage): boolean {
  const holders = new Set<DomNode>();
  for (let holder: ElementNode | null = title; holder; holder = holder.parent) holders.add(holder);
  let between = 0;
  for (let inner: ElementNode | null = element; inner && !holders.has(inner); inner = inner.parent) {
    for (let offset = -1; offset > -MOST_BOXES_BETWEEN && between <= LONGEST_BYLINE; offset--) {
      const node = page.siblings.nodeAt(inner, offset);
      if (!node) break;
      if (holders.has(node)) return true;
      between += (node.kind === 'element' ? shortText(node, LONGEST_BYLINE) : node.text.trim())?.length ?? Infinity;
    }
  }
  return holders.has(element);
}

/** A box that holds most of the text of the page, or of the story under its title, is waiting for a script. */
function isBodyOfPage(element: ElementNode, page: WorkingPage): boolean {
  const length = proseLength(element, page);
  if (length < MIN_BODY_WORDS || isDialog(element)) return false;
  const share = length / proseLength(closest(element.parent, named('main')) ?? page.root, page);
  if (share < 0.3) return false;
  const title = page.landmarks.find(named('h1'));
  if (title && !followsTitle(element, title, page)) return false;
  const isText = find(element, (inner) => inner.name === 'p' || isHeading(inner)) !== undefined;
  if (share > 0.8 && length >= MIN_PAGE_LENGTH && isText) return true;
  if (isShut(element) || findNear(element, isShut, 2) || NOTICE.test(shortText(element, MIN_PAGE_LENGTH) ?? ''))
    return false;
  const paragraphs = findAll(element, named('p')).length;
  if (countWords(textContent(element)) < MIN_BODY_WORDS / (paragraphs > 1 ? 2 : 1)) return false;
  if (!title) return share > 0.8 && paragraphs > 1;
  const story = closest(element.parent, (holder) => closest(title, (one) => one === holder, 4) !== undefined, 3);
  return (
    story !== undefined && length >= proseLength(story, page) * 0.6 && (element.children.length > 1 || paragraphs > 0)
  );
}

/** Whether a node is a control that says "Read more" and stays on the page. */
function offersMore(node: DomNode | undefined): node is ElementNode {
  if (node?.kind !== 'element' || !MORE_LABEL.test(shortText(node, 30) ?? '')) return false;
  const href = (node.name === 'a' ? node : findNear(node, named('a')))?.attributes.href;
  return !href || /^(?:#|javascript:)/.test(href);
}

function moreControl(element: ElementNode, page: WorkingPage): ElementNode | undefined {
  const { parent } = element;
  const near = [1, -1, 2].map((offset) => page.siblings.nodeAt(element, offset));
  // A teaser may end in its own control.
  if (near[1]?.kind === 'element') near.push(near[1].children.findLast((child) => child.kind === 'element'));
  if (parent && !near[0]) near.push(page.siblings.nodeAt(parent, 1));
  return near.find(offersMore);
}

/** The rest of a text, behind "Read more". The dots that stood for it go, and so does a teaser that it repeats. */
function unfoldRest(element: ElementNode, page: WorkingPage): boolean {
  if (proseLength(element, page) < 20 || isShut(element)) return false;
  const control = moreControl(element, page);
  if (!control && !REST_NAME.test(namesOf(element))) return false;
  if (control) control.children = objectList();
  const opening = lettersOf(textContent(element).slice(0, 3000));
  for (const offset of [-1, -2]) {
    const before = page.siblings.nodeAt(element, offset);
    if (before?.kind === 'text') before.text = before.text.replace(/(?:…|\.{3})\s*$/, ' ');
    if (before?.kind !== 'element') break;
    const text = shortText(before, 2000) ?? '';
    const teaser = lettersOf(text);
    if (/^(?:…|\.{3})$/.test(text) || (teaser.length > 15 && opening.startsWith(teaser)))
      before.children = objectList();
  }
  return true;
}

/** Whether a reader gets to see an element that starts hidden. */
export const comesIntoView = (element: ElementNode, page: WorkingPage): boolean =>
  canBeOpened(element, page) || isBodyOfPage(element, page) || unfoldRest(element, page);
