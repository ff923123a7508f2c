import { type ElementNode, objectList } from '../../dom/index.js';

const MAY_MARK = /author|byline|username|date|publish|posted/i;
const ELSEWHERE = /comment|related|sidebar|widget/i;

function collect(parent: ElementNode, verdicts: Map<string, boolean>, found: ElementNode[]): void {
  for (const element of parent.children) {
    if (element.kind !== 'element') continue;
    const { name, attributes } = element;
    const classes = attributes.class ?? '';
    const isList = name === 'ol' || name === 'ul' || name === 'section';
    if (name === 'nav' || name === 'aside' || (isList && ELSEWHERE.test(classes))) continue;
    let isNamed = verdicts.get(classes);
    if (isNamed === undefined) {
      isNamed = MAY_MARK.test(classes);
      verdicts.set(classes, isNamed);
    }
    if (isNamed || name === 'time' || attributes.itemprop || (name === 'a' && attributes.rel === 'author'))
      found.push(element);
    collect(element, verdicts, found);
  }
}

/** The elements that may be marked as a page's author or date, outside its comments and side columns. */
export function findMarked(root: ElementNode): ElementNode[] {
  const found = objectList<ElementNode>();
  collect(root, new Map(), found);
  return found;
}
