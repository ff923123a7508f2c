import {
  childElements,
  createElement,
  type ElementNode,
  findOutermost,
  named,
  removeAll,
  textContent,
} from '../../dom/index.js';
import { rowsOf } from '../../markdown/index.js';
import { fenceLanguage, isLanguageName, languageOf } from './code-language.js';
import { codeText, isGutter, isOnlyNumbers } from './code-text.js';
import type { Rule, WorkingPage } from './page.js';
import { findNear, shortText } from './search.js';
import { Siblings } from './siblings.js';

// Editors and older highlighters, which draw code as rows of <div>s.
const LINES_IN_DIVS =
  /(?:^|\s)(?:cm-content|CodeMirror-code|view-lines|ace_text-layer|fragment|enlighter-raw|w3-code|codecolorer)(?:\s|$)/;
const CODE_TABLE = /highlight|code|hljs|lntable|rouge|crayon|syntax/i;
const COPY_LABEL = /^(copy|copied!?|copy (code|to clipboard))$/i;

function codeBlock(source: ElementNode, page: WorkingPage, language = languageOf(source)): ElementNode {
  const { id, class: names } = source.attributes;
  return createElement('pre', { id, class: names, 'data-language': language }, [codeText(source, page)]);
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

function numberedRows(table: ElementNode, rows: ElementNode[][], page: WorkingPage): ElementNode | undefined {
  const [gutter, code] = rows[0] ?? [];
  if (!gutter || !code || !rows.every(([first, , third]) => first?.name === 'td' && !third && isOnlyNumbers(first)))
    return undefined;
  const pre = rows.length === 1 ? findNear(code, named('pre')) : undefined;
  if (pre && textContent(gutter).trim()) return codeBlock(pre, page, languageOf(pre) ?? languageOf(table));
  const names = [table, table.parent, code].map((element) => element?.attributes.class).join(' ');
  if (!CODE_TABLE.test(names) || !(isGutter(gutter) || gutter.attributes['data-line-number'])) return undefined;
  removeAll([...rows.flatMap(([first]) => first ?? []), ...findOutermost(table, named('th'))]);
  return codeBlock(table, page);
}

/** Code that was pasted from an editor has only its style to show for it. */
const isStyledAsCode = (style: string): boolean => /white-space\s*:\s*pre\b/.test(style) && style.includes('monospace');

function isBlockOfCode(element: ElementNode): boolean {
  const { class: names = '', style = '' } = element.attributes;
  if (element.name === 'div') {
    if (isStyledAsCode(style)) return !findNear(element, ({ name }) => name === 'pre' || name === 'code');
    return (
      LINES_IN_DIVS.test(names) && (!/fragment/.test(names) || childElements(element)[0]?.attributes.class === 'line')
    );
  }
  if (element.name !== 'code') return /^(pre|xmp|listing|plaintext)$/.test(element.name);
  const isPreformatted =
    /white-space\s*:\s*pre|display\s*:\s*block/.test(style) || /hljs|language-|whitespace-pre|block/.test(names);
  const standsAlone = element.parent?.children.length === 1 && !/^(td|th|a|span|li|dt)$/.test(element.parent.name);
  if (findNear(element, named('pre'))) return false;
  return (
    (isPreformatted && textContent(element).trim().includes('\n')) ||
    (standsAlone && findNear(element, named('br')) !== undefined)
  );
}

export const recogniseCode: Rule = (element, page) => {
  if (element.name === 'table') return numberedTable(element, page);
  if (!isBlockOfCode(element)) return undefined;
  // Some pages wrap a whole widget, with its title and the real block, in another <pre>.
  if (element.name === 'pre' && findNear(element, named('pre')))
    return createElement('div', element.attributes, element.children);
  return codeBlock(element, page);
};

const isCopyControl = (element: ElementNode): boolean =>
  element.name === 'button' || COPY_LABEL.test(shortText(element, 20) ?? '');

/** Removes what stands beside a code block only to serve it: a language tag, a copy label, a column of numbers. */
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
        if (!neighbour || !/^(div|span|header|a)$/.test(neighbour.name) || findNear(neighbour, named('pre'))) continue;
        const text = isCopyControl(neighbour) ? '' : shortText(neighbour, 20, isCopyControl)?.toLowerCase();
        const isTag =
          text !== undefined && isLanguageName(text) && (offset < 0 || /lang/.test(neighbour.attributes.class ?? ''));
        if (isTag && !languageOf(block))
          block.attributes = { ...block.attributes, 'data-language': fenceLanguage(text) };
        if (isTag || isGutter(neighbour) || (text === '' && /copy/i.test(textContent(neighbour))))
          chrome.push(neighbour);
      }
      if ((holder.parent?.children.length ?? 0) > 5) break;
    }
  }
  removeAll(chrome);
}
