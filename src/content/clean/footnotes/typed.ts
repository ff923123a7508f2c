import {
  childElements,
  createElement,
  type DomNode,
  type ElementNode,
  setChildren,
  TextNode,
} from '../../../dom/index.js';
import { isBlock } from '../../../markdown/index.js';
import type { WorkingPage } from '../page.js';
import { openingSign } from './numbered.js';

const TYPED_MARK = /( ?\[\d{1,3}\](?![(\w])|(?<=[\p{L}\d.,!?%)”])[*†‡§]{1,3}(?![\p{L}\d*]))/u;
const MAX_DEPTH = 3;

function signsIn(box: ElementNode, depth = 0): string[] {
  const inner = depth < MAX_DEPTH ? childElements(box).filter(isBlock) : [];
  return inner.length > 0 ? inner.flatMap((block) => signsIn(block, depth + 1)) : [openingSign(box, true) ?? ''];
}

/** Gives an element of its own to each `[1]` or `*` in running text that a box of notes has a note for. */
export function findTypedMarks(page: WorkingPage): ElementNode[] {
  const boxes = new Set(page.noteBoxes);
  const signs = new Set(page.noteBoxes.flatMap((box) => signsIn(box)).filter((sign) => sign && !page.notes.has(sign)));
  const marks: ElementNode[] = [];
  const toNode = (part: string, index: number): DomNode => {
    if (index % 2 === 0 || !signs.has(part.replace(/[ [\]]/g, ''))) return new TextNode(part);
    const mark = createElement('span', {}, [part]);
    marks.push(mark);
    return mark;
  };
  function visit(parent: ElementNode): void {
    if (boxes.has(parent) || /^(?:pre|code|a|sup|label|math|script|#.*)$/.test(parent.name)) return;
    for (const child of childElements(parent)) visit(child);
    if (!parent.children.some((child) => child.kind === 'text' && TYPED_MARK.test(child.text))) return;
    const nodes = parent.children.flatMap((child) =>
      child.kind === 'text' ? child.text.split(TYPED_MARK).map(toNode) : child,
    );
    setChildren(parent, nodes);
    page.siblings.forget(parent);
  }
  if (signs.size > 0) visit(page.root);
  return marks;
}
