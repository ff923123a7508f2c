import { tryParseJson } from '../../core/index.js';
import {
  childElements,
  closest,
  createElement,
  type ElementNode,
  findOutermost,
  isHeading,
  named,
  removeAll,
  textContent,
} from '../../dom/index.js';
import { isBlock, rowsOf } from '../../markdown/index.js';
import { fenceLanguage, isLanguageName, languageOf } from './code-language.js';
import { countedLines, isGutter, isOnlyNumbers, readCode } from './code-text.js';
import type { Rule, WorkingPage } from './page.js';
import { findNear, hasOtherText, hasText, shortText } from './search.js';
import { Siblings } from './siblings.js';
import { keepsLineBreaks } from './styles.js';
import { CODE_BOX, isTypewritten, standsAlone } from './typed-code.js';

// Editors and older highlighters, which draw code as rows of <div>s.
const LINES_IN_DIVS =
  /(?:^|\s)(?:cm-content|CodeMirror-code|view-lines|ace_text-layer|fragment|enlighter-raw|w3-code|codecolorer)(?:\s|$)/;
const CODE_TABLE = /highlight|code|hljs|lntable|rouge|crayon|syntax/i;
const DIAGRAM = /(?:^|\s)(?:language-)?(mermaid|plantuml|graphviz)(?:-(?:diagram|source|chart|graph))?(?:\s|$)/;
const TOOL_LABEL =
  /^(?:copy|copied!?|copy (?:code|to clipboard)|(?:toggle |enable |disable )?(?:word |line |text )?wrap(?: lines| text)?|(?:toggle |show )?line numbers|(?:view )?raw|expand|collapse)$/i;

function codeBlock(source: ElementNode, page: WorkingPage, language = languageOf(source)): ElementNode {
  const { id, class: names } = source.attributes;
  removeNumberColumn(source, page);
  const isPreformatted =
    /^(?:pre|xmp|listing|plaintext|table)$/.test(source.name) || keepsLineBreaks(page.styles.flowOf(source));
  const joinsLines = !isPreformatted && findNear(source, named('br'), 2) !== undefined && !findNear(source, isBlock, 1);
  const { text, isDiff } = readCode(source, page, undefined, joinsLines);
  const code = joinsLines ? text.replace(/ +$/gm, '') : text;
  return createElement('pre', { id, class: names, 'data-language': isDiff ? 'diff' : language }, [code]);
}

/** Whether an element is a column with a number for each line of the code beside it. */
function numbersLinesOf(column: ElementNode, code: ElementNode, page: WorkingPage): boolean {
  const count = countedLines(column);
  return count > 1 && readCode(code, page, true).text.split('\n').length === count;
}

function removeNumberColumn(block: ElementNode, page: WorkingPage): void {
  const [only] = block.children;
  const holder = block.children.length === 1 && only?.kind === 'element' ? only : block;
  const [column, code] = holder.children.length <= 5 ? holder.children.filter(hasText) : [];
  if (column?.kind === 'element' && code?.kind === 'element' && numbersLinesOf(column, code, page)) removeAll([column]);
}

/** Code in a table, with its line numbers in the first column: all in one row, or a row for each line. */
function numberedTable(table: ElementNode, page: WorkingPage): ElementNode | undefined {
  const rows = rowsOf(table).map(childElements);
  // A first row of one heading names the file.
  const [title] = rows[0]?.length === 1 && rows[0][0]?.name === 'th' ? (rows.shift() ?? []) : [];
  const block = numberedRows(table, rows, page);
  if (!block || !title) return block;
  return createElement('div', {}, [createElement('p', {}, title.children), block]);
}

const holdsOnlyCode = (cell: ElementNode | undefined): boolean =>
  cell !== undefined && !hasOtherText(cell, ({ name }) => name === 'code' || name === 'pre');

function numberedRows(table: ElementNode, rows: ElementNode[][], page: WorkingPage): ElementNode | undefined {
  const [gutter, code] = [rows[0]?.[0], rows[0]?.at(-1)];
  // A diff has two columns of numbers: the old and the new.
  const isNumbered = (cells: ElementNode[]): boolean =>
    cells.length <= 3 && cells[0]?.name === 'td' && cells.slice(0, Math.max(1, cells.length - 1)).every(isOnlyNumbers);
  if (!gutter || !code || gutter === code || !rows.every(isNumbered)) return undefined;
  const pre = rows.length === 1 ? findNear(code, named('pre')) : undefined;
  if (pre && textContent(gutter).trim()) return codeBlock(pre, page, languageOf(pre) ?? languageOf(table));
  const names = [table, table.parent, code].map((element) => element?.attributes.class).join(' ');
  const isNamed = CODE_TABLE.test(names) && (isGutter(gutter) || gutter.attributes['data-line-number']);
  const countsLines = (cells: ElementNode[], y: number): boolean =>
    cells.length === 2 && cells[0] !== undefined && Number(textContent(cells[0])) === y + 1 && holdsOnlyCode(cells[1]);
  if (!isNamed && !(rows.length > 2 && rows.every(countsLines))) return undefined;
  removeAll([
    ...rows.flatMap((cells) => cells.slice(0, Math.max(1, cells.length - 1))),
    ...findOutermost(table, named('th')),
  ]);
  return codeBlock(table, page);
}

/** Code that was pasted from an editor has only its style to show for it. */
const isStyledAsCode = (style: string): boolean => /white-space\s*:\s*pre\b/.test(style) && style.includes('monospace');

function isBlockOfCode(element: ElementNode, page: WorkingPage): boolean {
  const { class: names = '', style = '' } = element.attributes;
  if (/^(?:div|p|tt|font|span|blockquote)$/.test(element.name) && isTypewritten(element)) return true;
  if (element.name === 'div') {
    if (CODE_BOX.test(names) && keepsLineBreaks(page.styles.flowOf(element))) return !findNear(element, named('pre'));
    if (isStyledAsCode(style)) return !findNear(element, ({ name }) => name === 'pre' || name === 'code');
    return (
      LINES_IN_DIVS.test(names) && (!/fragment/.test(names) || childElements(element)[0]?.attributes.class === 'line')
    );
  }
  if (element.name !== 'code') return /^(pre|xmp|listing|plaintext)$/.test(element.name);
  if (findNear(element, named('pre'))) return false;
  if (findNear(element, named('br'))) {
    // Several indented lines are a block even when they share a paragraph with the words that lead to them.
    if (standsAlone(element) || (element.parent?.name === 'p' && /\u00a0{2}/.test(textContent(element)))) return true;
  }
  if (!textContent(element).trim().includes('\n')) return false;
  if (/white-space\s*:\s*pre|display\s*:\s*block/.test(style) || /hljs|language-|whitespace-pre|block/.test(names))
    return true;
  const isInCodeBox = /highlight|code|syntax/i.test(element.parent?.attributes.class ?? '');
  return standsAlone(element) && (isInCodeBox || keepsLineBreaks(page.styles.flowOf(element)));
}

/** The source of a diagram that a script would draw. */
function diagramSource(element: ElementNode): ElementNode | undefined {
  const language = DIAGRAM.exec(`${element.attributes.class} ${element.attributes['data-type']}`)?.[1];
  if (!language || findNear(element, ({ name }) => name !== 'br' && name !== 'p', 1)) return undefined;
  const lines = element.children
    .map((child) => (child.kind === 'element' ? `${textContent(child)}\n` : child.text))
    .join('')
    .replace(/^\s*\n/, '')
    .trimEnd()
    .split('\n');
  if (element.name === 'code' || (lines.length < 2 && !/-->|->|;/.test(lines[0] ?? ''))) return undefined;
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  const source = lines.map((line) => line.slice(indent).trimEnd()).join('\n');
  return createElement('pre', { id: element.attributes.id, 'data-language': language }, [source]);
}

/** Redoc draws a sample as nested lists that fold. */
function jsonTree(tree: ElementNode): ElementNode | undefined {
  const sample = tryParseJson(textContent(tree));
  return sample === undefined
    ? undefined
    : createElement('pre', { 'data-language': 'json' }, [JSON.stringify(sample, null, 2)]);
}

export const recogniseCode: Rule = (element, page) => {
  if (element.name === 'table') return numberedTable(element, page);
  if (element.name === 'pre' && closest(element.parent, isHeading, 3))
    return createElement('span', {}, [` ${textContent(element)} `]);
  if (element.attributes.class === 'redoc-json') return jsonTree(element);
  const diagram = diagramSource(element);
  if (diagram || !isBlockOfCode(element, page)) return diagram;
  // Some pages wrap a whole widget, with its title and the real block, in another <pre>.
  if (element.name === 'pre' && findNear(element, named('pre')))
    return createElement('div', element.attributes, element.children);
  return codeBlock(element, page);
};

const isTool = (element: ElementNode): boolean =>
  element.name === 'button' || TOOL_LABEL.test(shortText(element, 20) ?? '');

/** Removes what stands beside a code block only to serve it: a language tag, the labels of its tools, a column of numbers. */
export function removeCodeChrome(page: WorkingPage): void {
  const siblings = new Siblings();
  const chrome: ElementNode[] = [];
  for (const block of page.codeBlocks) {
    for (
      let holder: ElementNode | null = block, climbed = 0;
      holder && climbed < 3;
      holder = holder.parent, climbed++
    ) {
      for (const offset of [-1, 1]) {
        const neighbour = siblings.at(holder, offset);
        if (!neighbour) continue;
        const isColumn = offset < 0 && holder.name !== 'td' && !siblings.at(holder, -2) && !siblings.at(holder, 1);
        if (isColumn && numbersLinesOf(neighbour, block, page)) chrome.push(neighbour);
        if (!/^(div|span|header|a|label)$/.test(neighbour.name) || findNear(neighbour, named('pre'))) continue;
        const text = isTool(neighbour) ? '' : shortText(neighbour, 20, isTool)?.toLowerCase();
        const isTag =
          text !== undefined && isLanguageName(text) && (offset < 0 || /lang/.test(neighbour.attributes.class ?? ''));
        if (isTag && !languageOf(block))
          block.attributes = { ...block.attributes, 'data-language': fenceLanguage(text) };
        if (isTag || isGutter(neighbour) || (text === '' && /copy|wrap/i.test(textContent(neighbour))))
          chrome.push(neighbour);
        else if (offset < 0 && shortText(neighbour, 120))
          chrome.push(
            ...findOutermost(
              neighbour,
              (part) =>
                part.name !== 'button' &&
                part.name !== 'code' &&
                part.parent?.name !== 'p' &&
                /^(?:copy|.*wrap)/i.test(shortText(part, 20) ?? '') &&
                isTool(part),
            ),
          );
      }
      if ((holder.parent?.children.length ?? 0) > 5) break;
    }
  }
  removeAll(chrome);
}
