import { append, childElements, createElement, type DomNode, type ElementNode, objectList } from '../../dom/index.js';
import type { Rule } from './page.js';
import { hasText } from './search.js';

const COLUMNS = ['two', 'three', 'four'];

function holdsSection(item: ElementNode): boolean {
  const first = item.children.find(hasText);
  return item.attributes.class === 'blockList' || (first?.kind === 'element' && first.name === 'section');
}

/** Javadoc draws its summaries as a grid of <div>s. */
function gridAsTable(grid: ElementNode, width: number): ElementNode {
  const cells = childElements(grid);
  const rows = Array.from({ length: Math.ceil(cells.length / width) }, (_, y) =>
    createElement(
      'tr',
      {},
      cells.slice(y * width, (y + 1) * width).map((cell) => createElement(y === 0 ? 'th' : 'td', {}, [cell])),
    ),
  );
  return createElement('table', grid.attributes, rows);
}

/** Doxygen's title is a box that also holds the groups which the page belongs to. */
function asTitle(title: ElementNode): void {
  const isGroups = (node: DomNode): boolean => node.kind === 'element' && node.attributes.class === 'ingroups';
  const groups = title.children.filter(isGroups);
  const heading = createElement(
    'h1',
    {},
    title.children.filter((child) => !isGroups(child)),
  );
  title.children = objectList();
  for (const part of [heading, ...groups]) append(title, part);
}

/** Markup that is there for the layout: sections wrapped in a list, a table made of boxes, a title that is no heading. */
export const recogniseLayout: Rule = (element) => {
  const { name, attributes } = element;
  if (name === 'ul') {
    const items = childElements(element);
    if (items.length > 0 && items.every(holdsSection)) for (const box of [element, ...items]) box.name = 'div';
  } else if (name === 'div' && attributes.class) {
    const width = COLUMNS.indexOf(/\b(\w+)-column-summary\b/.exec(attributes.class)?.[1] ?? '') + 2;
    if (width >= 2) return gridAsTable(element, width);
    if (attributes.class === 'headertitle') for (const title of childElements(element)) asTitle(title);
  }
  return undefined;
};
