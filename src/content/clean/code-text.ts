import { BLOCK_TAGS, type DomNode, type ElementNode, objectList, textContent } from '../../dom/index.js';
import { isHidden } from './hidden.js';
import type { WorkingPage } from './page.js';

const LINE_CLASS = /(?:^|\s)(?:line|(?:code|token|cm|ec|view|highlight|giallo)[-_]+l(?:ine)?|codeLine\w*)(?:\s|$)/;
const GUTTER_CLASS =
  /(?:^|[\s_-])(?:line-?nos?|line-?num(?:ber)?s?|linenodiv|lnt?|gutter|gl|nums?|lineNumber\w*|number-rows)(?:[\s_-]|$)/i;
// As Pygments, highlight.js and Prism write them.
const TOKEN_CLASS =
  /^(?:(?!ln|gl)[a-z][a-z\d]?|(?:hljs-|token )(?:keyword|string|comment|operator|punctuation|function))$/;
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

/** A highlighted word, whose class gives no other test here a reason to look. Nearly all of a block's elements are. */
function isToken({ name, attributes }: ElementNode, page: WorkingPage): boolean {
  if (name !== 'span' || page.hiddenByStyle.size > 0) return false;
  for (const key in attributes) if (key !== 'class' || !TOKEN_CLASS.test(attributes[key] ?? '')) return false;
  return true;
}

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

/** Highlighters end a line with a newline, a `<br>`, the end of an element, or several of these at once. */
class CodeReader {
  readonly parts = objectList<string>();
  #owesNewline = false;

  constructor(private readonly page: WorkingPage) {}

  read(parent: ElementNode, isPreformatted: boolean): void {
    const { children } = parent;
    for (let index = 0; index < children.length; index++) {
      const node = children[index] as DomNode;
      if (node.kind === 'text') {
        // Outside <pre>, white space between two lines is the page's own indentation.
        if (isPreformatted || !/^\s*\n\s*$/.test(node.text)) this.#add(node.text);
      } else if (node.kind !== 'element') continue;
      else if (isToken(node, this.page)) this.read(node, isPreformatted);
      else if (!isChrome(node, this.page)) this.#readElement(node, index, parent, isPreformatted);
    }
  }

  #readElement(node: ElementNode, index: number, parent: ElementNode, isPreformatted: boolean): void {
    const { name, attributes } = node;
    if (name === 'br') this.#add(breakText(parent, index));
    else if (name === 'img') this.#add(/^\(?\d+\)?$/.test(attributes.alt ?? '') ? '' : (attributes.alt ?? ''));
    else if (!isLine(node)) this.read(node, isPreformatted && name !== 'table' && name !== 'tbody');
    else {
      this.#add(this.#owesNewline || this.#isAtLineStart() || !BLOCK_TAGS.has(name) ? '' : '\n');
      const before = this.parts.length;
      if (!isSpacer(node)) this.read(node, name === 'pre' || (name !== 'tr' && isPreformatted));
      if (this.parts.length === before || !this.#isAtLineStart()) this.#owesNewline = true;
    }
  }

  #isAtLineStart(): boolean {
    return this.parts.at(-1)?.endsWith('\n') ?? true;
  }

  #add(text: string): void {
    if (this.#owesNewline && !text.startsWith('\n')) this.parts.push('\n');
    this.#owesNewline = false;
    if (text) this.parts.push(text);
  }
}

/** The code that a block shows, with exactly one newline for each line. */
export function codeText(
  block: ElementNode,
  page: WorkingPage,
  keepsSpace = /^(pre|code|xmp|listing|plaintext)$/.test(block.name),
): string {
  const reader = new CodeReader(page);
  reader.read(block, keepsSpace);
  const code = reader.parts
    .join('')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\u00a0', ' ')
    .replaceAll('\u200b', '')
    .trimEnd();
  return code.slice(code.lastIndexOf('\n', code.search(/\S/)) + 1);
}
