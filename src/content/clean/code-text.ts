import { BLOCK_TAGS, type DomNode, type ElementNode, objectList, textContent } from '../../dom/index.js';
import { scriptText } from '../../markdown/index.js';
import { asDiff, type Change, changeOf } from './code-diff.js';
import { isPopup } from './footnotes/index.js';
import { isHidden } from './hidden.js';
import { isLigature } from './icons.js';
import { unscrambled } from './links.js';
import type { WorkingPage } from './page.js';
import { findNear } from './search.js';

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
  if (isGutter(element) || isHidden(element, page) || isLigature(element) || isPopup(element)) return true;
  if (!CHROME_CLASS.test(names ?? '') || element.name === 'code' || element.children.some(holdsCode)) return false;
  // A word that has a pop-up is named after it.
  return !findNear(element, isPopup, 2);
}

const holdsCode = (node: DomNode): boolean =>
  node.kind === 'element' && (/^(code|pre)$/.test(node.name) || node.children.some(holdsCode));

const isLine = (element: ElementNode): boolean =>
  (BLOCK_TAGS.has(element.name) && !/^(td|th|tbody|table)$/.test(element.name)) ||
  element.attributes['data-line'] !== undefined ||
  LINE_CLASS.test(element.attributes.class ?? '');

/** A highlighted word, whose class gives no other test here a reason to look. Nearly all of a block's elements are. */
function isToken({ name, attributes }: ElementNode, page: WorkingPage): boolean {
  if (name !== 'span' || page.styles.hidden.size > 0) return false;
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

/** A block whose lines are each a `<code>`, or a box by their style, needs no newline between them. */
function holdsLines(parent: ElementNode, page: WorkingPage): boolean {
  const { children } = parent;
  if (children.length < 2 || (parent.name !== 'pre' && parent.name !== 'code')) return false;
  const first = children[0];
  if (first?.kind !== 'element') return false;
  if (!children.every((child) => child.kind === 'element' && child.name === first.name)) return false;
  return (
    first.name === 'code' ||
    /^(?:block|flex|table-row)$/.test(page.styles.flowOf(first).display ?? '') ||
    page.styles.flowOf(parent).display === 'grid'
  );
}

/** Highlighters end a line with a newline, a `<br>`, the end of an element, or several of these at once. */
class CodeReader {
  readonly parts = objectList<string>();
  /** Where in `parts` a line starts with a number in an element of its own. */
  readonly numbers: number[] = [];
  readonly changes: Change[] = [];
  #owesNewline = false;

  constructor(
    private readonly page: WorkingPage,
    /** Outside `<pre>`, a newline in text that `<br>` breaks is only the markup's own. */
    private readonly joinsLines: boolean,
  ) {}

  read(parent: ElementNode, isPreformatted: boolean): void {
    const { children } = parent;
    const areLines = holdsLines(parent, this.page);
    for (let index = 0; index < children.length; index++) {
      const node = children[index] as DomNode;
      if (node.kind === 'text') {
        if (this.joinsLines) this.#add(node.text.replace(/[ \t]*\n[ \t\n]*/g, this.#isAtLineStart() ? '' : ' '));
        // Outside <pre>, white space between two lines is the page's own indentation.
        else if (isPreformatted || !/^\s*\n\s*$/.test(node.text)) this.#add(node.text);
      } else if (node.kind !== 'element') continue;
      else if (
        !areLines &&
        isToken(node, this.page) &&
        !(index === 0 && isLine(parent) && /^ *\d+ *$/.test(textContent(node)))
      )
        this.read(node, isPreformatted);
      else if (isChrome(node, this.page)) continue;
      else if (areLines || isLine(node)) this.#readLine(node, isPreformatted);
      else this.#readElement(node, index, parent, isPreformatted);
    }
  }

  #readElement(node: ElementNode, index: number, parent: ElementNode, isPreformatted: boolean): void {
    const { name, attributes } = node;
    const script =
      name === 'sup' || name === 'sub'
        ? name
        : attributes.style?.includes('vertical-align') && this.page.styles.flowOf(node).script;
    if (name === 'br') this.#add(breakText(parent, index));
    else if (name === 'img') this.#add(/^\(?\d+\)?$/.test(attributes.alt ?? '') ? '' : (attributes.alt ?? ''));
    else if (script) this.#add(scriptText(script, textContent(node)));
    else if (attributes['data-cfemail']) this.#add(unscrambled(attributes['data-cfemail']));
    else {
      let sign = name === 'del' ? '-' : name === 'ins' ? '+' : undefined;
      if (this.#owesNewline || this.#isAtLineStart()) {
        const next = parent.children[index + 1];
        const isWholeLine =
          !next || (next.kind === 'text' && next.text.startsWith('\n')) || textContent(node).endsWith('\n');
        if (this.#readNumber(node)) return;
        if (isWholeLine) sign = changeOf(node);
      }
      this.#readChange(node, sign, isPreformatted && name !== 'table' && name !== 'tbody');
    }
  }

  #readLine(line: ElementNode, isPreformatted: boolean): void {
    const { name } = line;
    const followsNumber = this.numbers.at(-1) === this.parts.length - 1;
    const isAtStart = this.#owesNewline || this.#isAtLineStart();
    if (isAtStart && line.parent?.children.length === 2 && isLine(line.parent) && this.#readNumber(line)) return;
    this.#add(isAtStart || followsNumber || !BLOCK_TAGS.has(name) ? '' : '\n');
    const before = this.parts.length;
    if (!isSpacer(line)) this.#readChange(line, changeOf(line), name === 'pre' || (name !== 'tr' && isPreformatted));
    if (this.parts.length === before || !this.#isAtLineStart()) this.#owesNewline = true;
  }

  #readNumber(node: ElementNode): boolean {
    const [only] = node.children;
    if (node.children.length !== 1 || only?.kind !== 'text' || !/^ *\d{1,5}[.:]? *$/.test(only.text)) return false;
    // A highlighter's number has a colour, or a class that says what it is.
    if (
      /num|literal|const/i.test(node.attributes.class ?? '') ||
      /^(?:color|--)[^;]*(?:;\s*--[^;]*)*;?$/.test(node.attributes.style ?? '')
    )
      return false;
    this.#add(only.text);
    this.numbers.push(this.parts.length - 1);
    return true;
  }

  #readChange(element: ElementNode, sign: string | undefined, isPreformatted: boolean): void {
    const start = this.parts.length;
    this.read(element, isPreformatted);
    if (sign) this.changes.push({ sign, start, end: this.parts.length });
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

/** Numbers that open every line and count up by one are line numbers, whatever their elements are called. */
function removeLineNumbers({ parts, numbers }: CodeReader): void {
  if (numbers.length < 2) return;
  const values = numbers.map((place) => Number.parseInt(parts[place] ?? '', 10));
  const lines = parts.join('').trim().split('\n');
  const countsUp = values.every((value, index) => value === (values[0] ?? 0) + index);
  if (countsUp && lines.length === numbers.length && lines.some((line) => /[^\d\s]/.test(line)))
    for (const place of numbers) parts[place] = '';
}

const holdsOnlyDigits = (node: DomNode): boolean =>
  node.kind === 'element' ? node.children.every(holdsOnlyDigits) : !/[^\d\s]/.test(node.text);

/** How many lines an element counts, if it holds nothing but the numbers from 1 up, and otherwise 0. */
export function countedLines(element: ElementNode): number {
  if (!holdsOnlyDigits(element)) return 0;
  const digits = textContent(element).replace(/\s+/g, '');
  let count = 0;
  for (let place = 0; place < digits.length; place += String(count).length)
    if (!digits.startsWith(String(++count), place)) return 0;
  return count;
}

export interface Code {
  /** With exactly one newline for each line. */
  text: string;
  /** Whether signs were added to show its added and removed lines. */
  isDiff: boolean;
}

/** The code that a block shows. */
export function readCode(
  block: ElementNode,
  page: WorkingPage,
  keepsSpace = /^(pre|code|xmp|listing|plaintext)$/.test(block.name),
  joinsLines = false,
): Code {
  const reader = new CodeReader(page, joinsLines);
  reader.read(block, keepsSpace);
  removeLineNumbers(reader);
  const diff = asDiff(reader.parts, reader.changes);
  const code = (diff ?? reader.parts.join(''))
    .replace(/\r\n?/g, '\n')
    .replaceAll('\u00a0', ' ')
    .replaceAll('\u200b', '')
    .trimEnd();
  return { text: code.slice(code.lastIndexOf('\n', code.search(/\S/)) + 1), isDiff: diff !== undefined };
}
