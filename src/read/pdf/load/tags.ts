import type { Parts } from '../model.js';
import { type Engine, listOf } from './engine.js';

/** A node of the tree with which a tagged PDF describes itself. `marks` name the content directly in it. */
interface Tag {
  role: string;
  marks: number[];
  children: Tag[];
}

const MAX_DEPTH = 60;
const HEADING = /^(H\d?|Title)$/;
const PART_OF: Record<string, keyof Parts | undefined> = {
  LI: 'item',
  Table: 'table',
  TR: 'row',
  TH: 'cell',
  TD: 'cell',
};

function readTag(engine: Engine, element: number, depth: number): Tag {
  const { call } = engine;
  const role = engine.text((...room) => call.FPDF_StructElement_GetType(element, ...room));
  const tag: Tag = { role, marks: [], children: [] };
  const count = depth < MAX_DEPTH ? call.FPDF_StructElement_CountChildren(element) : 0;
  for (let index = 0; index < count; index++) {
    const child = call.FPDF_StructElement_GetChildAtIndex(element, index);
    if (child) tag.children.push(readTag(engine, child, depth + 1));
    else tag.marks.push(call.FPDF_StructElement_GetChildMarkedContentID(element, index));
  }
  return tag;
}

/** A table with headings or another table in it only lays the page out. */
const isLayout = ({ children }: Tag): boolean =>
  children.some((child) => child.role === 'Table' || HEADING.test(child.role) || isLayout(child));

/** The parts that each piece of marked content on a page belongs to. */
export function readParts(engine: Engine, page: number): Map<number, Parts> {
  const { call } = engine;
  const found = new Map<number, Parts>();
  let count = 0;
  const visit = (tag: Tag, outer: Parts): void => {
    const part = HEADING.test(tag.role) ? 'heading' : PART_OF[tag.role];
    const parts = part && !(part === 'table' && isLayout(tag)) ? { ...outer, [part]: ++count } : outer;
    for (const mark of tag.marks) if (mark >= 0) found.set(mark, parts);
    for (const child of tag.children) visit(child, parts);
  };
  const tree = call.FPDF_StructTree_GetForPage(page);
  if (!tree) return found;
  const roots = listOf(call.FPDF_StructTree_CountChildren(tree), (at) =>
    call.FPDF_StructTree_GetChildAtIndex(tree, at),
  );
  for (const root of roots) if (root) visit(readTag(engine, root, 0), {});
  call.FPDF_StructTree_Close(tree);
  return found;
}
