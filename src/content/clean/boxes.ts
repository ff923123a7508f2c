import { createElement, type DomNode, type ElementNode, nameSet, setChildren, TextNode } from '../../dom/index.js';
import { isBlock } from '../../markdown/index.js';
import type { Rule, WorkingPage } from './page.js';
import { namesOf, shortText } from './search.js';
import { keepsLineBreaks } from './styles.js';

const BADGE = /(?:^|[\s-])(?:\w*badge|tag|chip|pill|label|flag|stab|lozenge)(?:[\s-]|$)/;
// Word processors cut a word wherever its formatting or its spell check changes.
const TEXT_RUN = /^(?:[a-z]{1,2}\d+ ?)+$|mso|text-?run|spell|gram|drop-?cap|initial|first-?letter|highlight|ocr/i;
const PART_OF_WORD = nameSet('sup sub rt ruby wbr br img');
const PLAIN_BOXES = nameSet('span a time label small data');
const OFTEN_EMPTY = nameSet('span i a wbr');
const MAX_DEPTH = 8;

/** The text node at one end of an inline node: empty if there is none, and a space where the flow of text ends. */
function edgeText(node: DomNode, side: 0 | -1, depth = 0): string {
  if (node.kind !== 'element') return node.text;
  if (depth > MAX_DEPTH || PART_OF_WORD.has(node.name) || node.name[0] === '#' || isBlock(node)) return ' ';
  const { children } = node;
  for (let index = 0; index < children.length; index++) {
    const text = edgeText(children[side === 0 ? index : children.length - 1 - index] as DomNode, side, depth + 1);
    if (text) return text;
  }
  return '';
}

const isBadge = (node: DomNode): boolean =>
  node.kind === 'element' && node.attributes.class !== undefined && BADGE.test(namesOf(node));

/** With the style sheet out of reach, two elements that touch are known for boxes by their names and their words. */
function seemApart(left: ElementNode, right: ElementNode, before: string, after: string): boolean {
  if (left.name === 'a' && right.name === 'a') return left.attributes.href !== right.attributes.href;
  const first = left.attributes.class ?? '';
  const second = right.attributes.class ?? '';
  if (TEXT_RUN.test(first) || TEXT_RUN.test(second)) return false;
  const plain = [left, right].filter(({ name }) => PLAIN_BOXES.has(name)).length;
  // Outside a sentence, a bold name and a plain span are a title and its description.
  const isCard =
    /^(?:strong|b)$/.test(left.name) &&
    left.parent?.name !== 'p' &&
    left.parent?.children.length === 2 &&
    /^\p{Lu}\p{L}* \p{L}{2}/u.test(after);
  if (plain < (first || second || isCard ? 1 : 2)) return false;
  if (/^[A-Z]{3,7}$/.test(before) && after.startsWith('/')) return true;
  if (!first && !second && left.name !== right.name && (left.name === 'a' || right.name === 'a')) return false;
  const isNamed = first !== second;
  if (
    !isNamed &&
    (left.parent?.name === 'p' || left.attributes.style || right.attributes.style || left.attributes.lang)
  )
    return false;
  const seam = `${before.slice(-2)}\n${after.slice(0, 2)}`;
  if (/\p{Ll}[.:!?)]?\n\p{Lu}|\p{L}[\p{Ll}:]\n[\d\p{Sc}]|[\d%]\n(?:\p{Lu}\p{Ll}|\p{Sc}\d)/u.test(seam)) return true;
  if (left.parent?.name === 'p' && !(first && second && isNamed)) return false;
  if (/\d\n\d/.test(seam)) return isNamed || /\p{L}/u.test(before + after);
  return (
    Boolean(first && second) &&
    isNamed &&
    /[\p{LC}\d]\p{LC}\n\p{LC}{2}|\d\n\p{Ll}{2}/u.test(seam) &&
    !/^(?:st|nd|rd|th)\b/.test(after)
  );
}

/** What stands between two nodes that touch in the markup, if they do not touch on the screen. */
function gapBetween(left: DomNode, right: DomNode, parent: ElementNode, page: WorkingPage): DomNode | undefined {
  const after = edgeText(right, 0);
  if (after === '' || after.charCodeAt(0) <= 32 || !/^[\p{L}\p{N}\p{Sc}(/#@+]/u.test(after)) return undefined;
  if (left.kind === 'element' && left.name === 'sup' && isBadge(right)) return new TextNode(' ');
  const before = edgeText(left, -1);
  const end = before.slice(-2);
  if (!/[\p{L}\p{N}.,:;!?%)\]}]$|\d\p{Sc}$/u.test(end)) return undefined;
  // Numbers are set in pieces, and so are drop capitals and words that are animated letter by letter.
  if (/\d[.,:]$/.test(end) && /^\d/.test(after)) return undefined;
  if (/^\p{L}$/u.test(before.trim()) && /^(?:\p{Ll}|\p{L}$)/u.test(after)) return undefined;

  return gapByStyle(left, right, parent, page, before, after);
}

/** The gap between two words that the markup joins, as their boxes' styles and names tell it. */
function gapByStyle(
  left: DomNode,
  right: DomNode,
  parent: ElementNode,
  page: WorkingPage,
  before: string,
  after: string,
): DomNode | undefined {
  const flows = [left, right].map((node) => (node.kind === 'element' ? page.styles.flowOf(node) : {}));
  const isInRow = /flex|grid/.test(page.styles.flowOf(parent).display ?? '');
  if (!isInRow && flows.some(({ display }) => /^(?:block|flex|grid|list-item|table-row)$/.test(display ?? '')))
    return createElement('br');
  const isApart =
    isInRow ||
    flows.some(
      ({ isSpaced, hasWidth, display }) =>
        isSpaced || display === 'table-cell' || (hasWidth && display === 'inline-block'),
    ) ||
    flows.every(({ display }) => display?.startsWith('inline-'));
  // What a browser has laid out needs no guess.
  const isMeasured = [left, right].every((node) => node.kind !== 'element' || node.attributes['data-computed-style']);
  if (isApart || isMeasured) return isApart ? new TextNode(' ') : undefined;
  const seemsApart =
    (right.kind === 'element' && /^(?:tab|listitem|option|cell)$/.test(right.attributes.role ?? '')) ||
    isBadge(right) ||
    (isBadge(left) && !(right.kind === 'text' && /^s\b/.test(after))) ||
    (left.kind === 'element' && right.kind === 'element' && seemApart(left, right, before, after));
  return seemsApart ? new TextNode(' ') : undefined;
}

/** Sets apart the children that are laid out as boxes, whose words would otherwise run together. */
export function separateBoxes(parent: ElementNode, page: WorkingPage): void {
  const { children } = parent;
  let spaced: DomNode[] | undefined;
  let left: DomNode | undefined;
  for (let index = 0; index < children.length; index++) {
    const right = children[index] as DomNode;
    const isEmpty = right.kind === 'element' && right.children.length === 0 && OFTEN_EMPTY.has(right.name);
    const gap = left && !isEmpty ? gapBetween(left, right, parent, page) : undefined;
    if (gap) {
      gap.parent = parent;
      spaced ??= children.slice(0, index);
      spaced.push(gap);
    }
    spaced?.push(right);
    if (right.kind === 'text')
      left = right.text && right.text.charCodeAt(right.text.length - 1) <= 32 ? undefined : right;
    else if (!isEmpty) left = right.kind === 'element' && isBlock(right) ? undefined : right;
  }
  if (spaced) parent.children = spaced;
}

function breakLines(parent: ElementNode, page: WorkingPage): void {
  const nodes = parent.children.flatMap<DomNode>((child) => {
    if (child.kind === 'element') {
      const setsItsOwn = /^(?:pre|code|table|math|script)$/.test(child.name) || page.styles.flowOf(child).whiteSpace;
      if (!setsItsOwn) breakLines(child, page);
      return child;
    }
    const lines = child.text.split(/\r?\n/);
    if (lines.length === 1 || /^(?:ul|ol|dl)$/.test(parent.name)) return child;
    return lines.flatMap((line, index) =>
      index === 0 ? new TextNode(line) : [createElement('br'), new TextNode(line)],
    );
  });
  setChildren(parent, nodes);
}

/** Under `white-space: pre-wrap` and its kin, a newline in the text is a break on the screen. */
export const keepLineBreaks: Rule = (element, page) => {
  if (element.name !== 'code' && keepsLineBreaks(page.styles.flowOf(element))) breakLines(element, page);
  return undefined;
};

/** A badge is a word or two, and its `title` says what they mean. */
export const explainBadge: Rule = (element) => {
  const title = element.attributes.title?.trim();
  if (!title || title.length > 100 || element.name === 'a' || isBlock(element)) return undefined;
  const text = shortText(element, 24);
  if (!text || title.toLowerCase() === text.toLowerCase()) return undefined;
  return createElement(element.name, element.attributes, [...element.children, ` (${title})`]);
};
