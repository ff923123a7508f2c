import { BLOCK_TAGS, type DomNode, type ElementNode, textContent } from '../../dom/index.js';
import { isHidden } from './hidden.js';
import type { WorkingPage } from './page.js';

const LINE_CLASS = /(?:^|\s)(?:line|(?:code|token|cm|ec|view|highlight|giallo)[-_]+l(?:ine)?|codeLine\w*)(?:\s|$)/;
const GUTTER_CLASS =
  /(?:^|[\s_-])(?:line-?nos?|line-?num(?:ber)?s?|linenodiv|lnt?|gutter|gl|nums?|lineNumber\w*|number-rows)(?:[\s_-]|$)/i;
const CHROME_TAG = /^(?:button|svg|input|select|textarea|summary)$/;
const CHROME_CLASS = /(?:^|[\s_-])(?:copy|clipboard|toolbar|ttc|actions|tooltip|popup|popover|twoslash-popup)/i;

export const isOnlyNumbers = (element: ElementNode): boolean => /^[\d\s.:|]*$/.test(textContent(element));

/** Line numbers. The class alone does not tell: `line-numbers` also marks code that has them. */
export function isGutter(element: ElementNode): boolean {
  const { class: names = '', style = '' } = element.attributes;
  if (/(?:^|\s)(?:hljs-)?num(?:ber)?(?:\s|$)/.test(names)) return false; // A highlighted numeric literal.
  const isMarked =
    GUTTER_CLASS.test(names) ||
    /user-select\s*:\s*none/.test(style) ||
    (/(?:padding|margin)-right\s*:/.test(style) && /^\s*\d+\s*$/.test(textContent(element))) ||
    /(?:^|\s)select-none/.test(names);
  // A numbered row, and the cell with its code, may well hold nothing but a number.
  const mayHoldCode = /^(code|tr)$/.test(element.name) || LINE_CLASS.test(names) || /[-_]code(?:\s|$)/.test(names);
  return isMarked && !mayHoldCode && isOnlyNumbers(element);
}

function isChrome(element: ElementNode, page: WorkingPage): boolean {
  const { role, class: names } = element.attributes;
  if (CHROME_TAG.test(element.name) || /^(button|status|tooltip|toolbar)$/.test(role ?? '')) return true;
  if (!names && !element.attributes.style && element.attributes.hidden === undefined) return false;
  if (isGutter(element) || isHidden(element, page)) return true;
  return CHROME_CLASS.test(names ?? '') && element.name !== 'code' && !element.children.some(holdsCode);
}

const holdsCode = (node: DomNode): boolean =>
  node.kind === 'element' && (/^(code|pre)$/.test(node.name) || node.children.some(holdsCode));

const isLine = (element: ElementNode): boolean =>
  (BLOCK_TAGS.has(element.name) && !/^(td|th|tbody|table)$/.test(element.name)) ||
  element.attributes['data-line'] !== undefined ||
  LINE_CLASS.test(element.attributes.class ?? '');

/** The newlines that the `<br>` at `index` stands for. */
function breakText(parent: ElementNode, index: number): string {
  const previous = parent.children[index - 1];
  // After a plain box, which has ended its own line, it makes an empty one.
  if (previous?.kind === 'element' && previous.name === 'div' && !previous.attributes.class) return '\n\n';
  // An empty line may hold a newline to give it height, and a <br> to end it.
  return isLine(parent) && index === parent.children.length - 1 && textContent(parent) === '\n' ? '' : '\n';
}

/** An empty line that holds one space, to give it height. */
function isSpacer({ children }: ElementNode): boolean {
  const [only] = children;
  if (!only || children.length > 1) return false;
  return only.kind === 'element' ? isSpacer(only) : only.text === ' ' || only.text === '\u00a0';
}

/**
 * The code that a block shows. Highlighters end a line with a newline, a `<br>`, the end of an element,
 * or several of these at once; each line gets exactly one.
 */
export function codeText(
  block: ElementNode,
  page: WorkingPage,
  keepsSpace = /^(pre|code|xmp|listing|plaintext)$/.test(block.name),
): string {
  const parts: string[] = [];
  let owesNewline = false;
  const isAtLineStart = (): boolean => parts.at(-1)?.endsWith('\n') ?? true;
  function add(text: string): void {
    if (owesNewline && !text.startsWith('\n')) parts.push('\n');
    owesNewline = false;
    if (text) parts.push(text);
  }

  function read(parent: ElementNode, isPreformatted: boolean): void {
    for (const [index, node] of parent.children.entries()) {
      if (node.kind === 'text') {
        // Outside <pre>, white space between two lines is the page's own indentation.
        if (isPreformatted || !/^\s*\n\s*$/.test(node.text)) add(node.text);
      } else if (node.kind !== 'element' || isChrome(node, page)) continue;
      else if (node.name === 'br') add(breakText(parent, index));
      else if (node.name === 'img')
        add(/^\(?\d+\)?$/.test(node.attributes.alt ?? '') ? '' : (node.attributes.alt ?? ''));
      else if (!isLine(node)) read(node, isPreformatted && !/^(table|tbody)$/.test(node.name));
      else {
        add(owesNewline || isAtLineStart() || !BLOCK_TAGS.has(node.name) ? '' : '\n');
        const before = parts.length;
        if (!isSpacer(node)) read(node, node.name === 'pre' || (node.name !== 'tr' && isPreformatted));
        if (parts.length === before || !isAtLineStart()) owesNewline = true;
      }
    }
  }

  read(block, keepsSpace);
  const code = parts.join('').replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ').replaceAll('\u200b', '').trimEnd();
  return code.slice(code.lastIndexOf('\n', code.search(/\S/)) + 1);
}
