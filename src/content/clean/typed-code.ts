import { childElements, type DomNode, type ElementNode, named, textContent } from '../../dom/index.js';
import { isBlock } from '../../markdown/index.js';
import type { WorkingPage } from './page.js';
import { findNear, hasText } from './search.js';

// Code that has no <pre>: blogs and editors set it in a typewriter font, and break its lines as they would a poem's.

export const CODE_BOX = /(?:^|\s)(?:code|code-?(?:block|box|sample|snippet)|source-?code)(?:\s|$)/i;
const TYPEWRITER = /monospace|courier|consolas|menlo|monaco/i;
const CODE_SIGN = /[={}<>$\\]|\w\(|^\u00a0[ \u00a0]| -{1,2}[a-z]/m;
const LONGEST_LINE = 200;

export const standsAlone = (element: ElementNode): boolean =>
  element.parent !== null &&
  !/^(td|th|a|span|li|dt)$/.test(element.parent.name) &&
  element.parent.children.length <= 3 &&
  element.parent.children.every((child) => child === element || !hasText(child));

const isInTypewriterFont = ({ name, attributes: { style, face } }: ElementNode): boolean =>
  name === 'tt' || TYPEWRITER.test(face ?? /font-family[^;]*/.exec(style ?? '')?.[0] ?? '');

function linesOf(node: DomNode): string {
  if (node.kind !== 'element') return node.text.replace(/[ \t]*\n[ \t\n]*/g, '');
  return node.children.map(linesOf).join('') + (node.name === 'br' || isBlock(node) ? '\n' : '');
}

/** Letters and poems are set in such a font too. */
function readsAsCode(element: ElementNode, isDeclared: boolean): boolean {
  const lines = linesOf(element)
    .split('\n')
    .filter((line) => line.trim());
  if (lines.length < 2 || lines.some((line) => line.length > LONGEST_LINE)) return false;
  return isDeclared || lines.filter((line) => CODE_SIGN.test(line)).length >= lines.length / 3;
}

const isPlainLine = (line: ElementNode): boolean => /^(?:div|p)$/.test(line.name) && !findNear(line, isBlock, 3);

export function isTypewritten(element: ElementNode): boolean {
  const isNamed = CODE_BOX.test(element.attributes.class ?? '');
  if (!isNamed && !isInTypewriterFont(element)) return false;
  const parts = childElements(element);
  if (!parts.some(named('br')) && (isNamed || !parts.some(isBlock))) return false;
  if (!parts.filter(isBlock).every(isPlainLine) || findNear(element, ({ name }) => name === 'code' || name === 'img'))
    return false;
  return (isBlock(element) || standsAlone(element)) && readsAsCode(element, isNamed || element.name === 'tt');
}

const isTyped = (node: DomNode): boolean =>
  node.kind === 'element' && (node.name === 'code' || isInTypewriterFont(node));

/** Whether an element may be the first of several lines of code that each have an element. */
export function opensTypedLines(element: ElementNode): boolean {
  const { parent } = element;
  if (!parent || parent.children.length < 3 || (parent.name !== 'p' && parent.name !== 'div')) return false;
  return (parent.children[0] === element || parent.children[1] === element) && !isBlock(element) && isTyped(element);
}

/** Makes one block of a paragraph that holds nothing but such lines. */
export function joinTypedLines({ typed }: WorkingPage): void {
  for (const { parent, name } of typed) {
    if (!parent || parent.name === 'pre' || !parent.children.every((child) => isTyped(child) || !hasText(child)))
      continue;
    if (findNear(parent, (one) => one.attributes.href !== undefined || one.name === 'img' || isBlock(one))) continue;
    // A list of names, each set as code, is no program.
    if (!readsAsCode(parent, name === 'tt') || !/\S\s+\S/.test(childElements(parent).map(textContent).join('')))
      continue;
    if (/^(?:td|th|dt)$/.test(parent.parent?.name ?? '')) continue;
    parent.children = parent.children.filter((child) => child.kind === 'element');
    parent.name = 'pre';
  }
}
