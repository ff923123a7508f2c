import { squash } from '../../core/index.js';
import { childElements, createElement, type ElementNode, isHeading, removeAll, textContent } from '../../dom/index.js';
import { rowsOf } from '../../markdown/index.js';
import { readCode } from './code-text.js';
import type { Rule, WorkingPage } from './page.js';
import { findNear } from './search.js';

const SIGNATURE =
  /(?:^|\s)(?:sig|sig-object|(?:member|type|tsd|func|method)[-_]signature|code-header|method-heading)(?:\s|$)/;
const EXTRAS = /(?:^|\s)(?:headerlink|viewcode-link|method-click-advice|notable-traits|tooltip)(?:\s|$)/;

const asCode = (name: string, { attributes }: ElementNode, text: string): ElementNode =>
  createElement(name, { id: attributes.id }, [createElement('code', {}, [squash(text)])]);

/** Doxygen lays a signature out in cells, a parameter to a row. */
const cellTexts = (rows: ElementNode[]): string =>
  squash(rows.flatMap(childElements).map(textContent).join(' ')).replace(/ ?\( /g, '(').replaceAll(' )', ')');

/** Doxygen's list of members: rows of signatures, between rows of headings and descriptions. */
function memberList(table: ElementNode): ElementNode {
  const isSignature = (row: ElementNode): boolean =>
    /^mem(?:Item|Templ)/.test(childElements(row)[0]?.attributes.class ?? '');
  const blocks = rowsOf(table).map((row) =>
    isSignature(row)
      ? asCode('p', row, cellTexts([row]))
      : createElement(
          'div',
          {},
          childElements(row).flatMap((cell) => cell.children),
        ),
  );
  return createElement('div', { id: table.attributes.id }, blocks);
}

/** Doxygen sets words such as `static` in a cell beside the signature. */
function withLabels(table: ElementNode): ElementNode {
  const cells = rowsOf(table).flatMap(childElements);
  return createElement(
    'div',
    {},
    cells.map((cell) => createElement('div', {}, cell.children)),
  );
}

function signatureText(element: ElementNode, page: WorkingPage): string {
  const isExtra = (part: ElementNode): boolean => EXTRAS.test(part.attributes.class ?? '');
  removeAll(childElements(element).filter((part) => isExtra(part) || (part.name === 'a' && findNear(part, isExtra))));
  return readCode(element, page, true).text;
}

/** An API signature, as one piece of code. Its markup would otherwise come out as a clutter of emphasis and escapes. */
export const recogniseSignature: Rule = (element, page) => {
  const { name, attributes } = element;
  if (name === 'table' && attributes.class === 'memname') return asCode('p', element, cellTexts(rowsOf(element)));
  if (name === 'table' && attributes.class === 'mlabels') return withLabels(element);
  if (name === 'div' && attributes.class === 'memtemplate') return asCode('p', element, textContent(element));
  if (name === 'table' && attributes.class === 'memberdecls') return memberList(element);
  if (name !== 'dt' && name !== 'div' && name !== 'p' && !isHeading(element)) return undefined;
  const isOldSphinx =
    name === 'dt' && childElements(element).some((part) => /\bdescname\b/.test(part.attributes.class ?? ''));
  // On a forum, "sig" is what a member signs each post with.
  if (
    !isOldSphinx &&
    (!SIGNATURE.test(attributes.class ?? '') || (name !== 'dt' && /\bsig\b/.test(attributes.class ?? '')))
  )
    return undefined;
  return asCode(isHeading(element) ? name : 'p', element, signatureText(element, page));
};
