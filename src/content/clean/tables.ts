import {
  append,
  closest,
  createElement,
  type ElementNode,
  find,
  named,
  objectList,
  removeAll,
  textContent,
} from '../../dom/index.js';
import { cellsOf, rowsOf } from '../../markdown/index.js';
import { isHidden } from './hidden.js';
import { iconValue, isLigature } from './icons.js';
import type { Rule, WorkingPage } from './page.js';
import { findNear, hasOtherText, hasText, namesOf, shortText } from './search.js';

const widthOf = (row: ElementNode | undefined): number =>
  row ? cellsOf(row).reduce((width, { attributes }) => width + (Number(attributes.colspan) || 1), 0) : 0;

const isHeadingRow = (row: ElementNode): boolean =>
  row.parent?.name === 'thead' || cellsOf(row).every(({ name }) => name === 'th');

/** The table that comes next on the page, with no text before it. */
function nextTable(table: ElementNode, page: WorkingPage): ElementNode | undefined {
  for (let box: ElementNode | null = table, climbed = 0; box && climbed < 4; box = box.parent, climbed++) {
    for (let offset = 1; offset <= 3; offset++) {
      const next = page.siblings.nodeAt(box, offset);
      if (!next || !hasText(next)) continue;
      if (next.kind !== 'element') return undefined;
      if (next.name === 'table') return next;
      return hasOtherText(next, named('table')) ? undefined : findNear(next, named('table'));
    }
  }
  return undefined;
}

/** A grid whose head stays in view while it scrolls is two tables: one of headings, and one of rows. */
export const joinSplitTable: Rule = (table, page) => {
  const head = table.name === 'table' ? rowsOf(table) : [];
  const isNamedHead =
    head.length === 1 && closest(table, (box) => /(?:^|[\s-])head(?:er)?(?:[\s-]|$)/.test(namesOf(box)), 1);
  if (head.length === 0 || head.length > 3 || !(isNamedHead || head.every(isHeadingRow))) return undefined;
  if (widthOf(head[0]) < 2) return undefined;
  const body = nextTable(table, page);
  const rows = body ? rowsOf(body).filter(hasText) : [];
  const data = rows.filter((row) => !isHeadingRow(row));
  // A last column of the head may only leave room for the scroll bar.
  const spare = widthOf(head[0]) - widthOf(data[0]);
  if (!body || data.length === 0 || spare < 0 || spare > 1) return undefined;
  if (data.length < rows.length)
    return shortText(rows[0] ?? body, 500) === shortText(head[0] ?? table, 500) ? null : undefined;
  if (spare === 1)
    removeAll(
      head.flatMap((row) =>
        cellsOf(row)
          .slice(-1)
          .filter((cell) => !hasText(cell)),
      ),
    );
  append(body, createElement('thead', {}, head));
  return null;
};

/** The rows of a table that fills the row below `above`, each named after that row, as the fields of an object are. */
function nestedRows(row: ElementNode, above: ElementNode): ElementNode[] | undefined {
  const [cell, other] = cellsOf(row);
  const inner = cell && !other && !hasOtherText(cell, named('table')) ? findNear(cell, named('table'), 2) : undefined;
  const parent = inner && findNear(above, ({ attributes }) => attributes.class === 'property-name');
  if (!inner || !parent) return undefined;
  const rows = rowsOf(inner);
  const names = rows.flatMap((one) => findNear(one, ({ attributes }) => attributes.class === 'property-name', 3) ?? []);
  for (const name of names)
    name.children = [createElement('span', {}, [`${textContent(parent)}.${textContent(name)}`])];
  return rows;
}

function flatRows(rows: ElementNode[]): ElementNode[] {
  return rows.flatMap((row, y) => {
    const above = rows[y - 1];
    const nested = above && nestedRows(row, above);
    return nested ? flatRows(nested) : row;
  });
}

/** Redoc nests a table for each object in a schema. Markdown has no such tables, so the fields get dotted names. */
export const flattenSchema: Rule = (table) => {
  if (table.name !== 'table' || !findNear(table, ({ attributes }) => attributes.kind === 'field', 3)) return undefined;
  return createElement('table', {}, [createElement('tbody', {}, flatRows(rowsOf(table)))]);
};

/** A cell that shows only an icon gets the icon's meaning as its text. */
export const recogniseIconCell: Rule = (cell, page) => {
  const isCell = cell.name === 'td' || cell.name === 'th' || /cell$/.test(cell.attributes.role ?? '');
  const [first] = cell.children;
  if (!isCell || (first?.kind === 'text' && hasText(first))) return undefined;
  const value = iconValue(cell, (element) => isHidden(element, page) || isLigature(element) || isSymbol(element));
  if (value && !find(cell, ({ name }) => name[0] === '#')) {
    cell.children = objectList();
    append(cell, createElement('span', {}, [value]));
  }
  return undefined;
};

/** A sign that screen readers skip, and that cleaning would take for decoration. */
const isSymbol = (element: ElementNode): boolean =>
  element.attributes['aria-hidden'] === 'true' && !/[\p{L}\p{N}\p{Sc}]/u.test(shortText(element, 4) ?? 'long');
