import { append, createElement, type ElementNode } from '../../dom/index.js';
import { type Block, BULLET, isBold, LEADER, ORDINAL, type Typography } from './blocks.js';
import { dropStart, flow, toCode, toNodes, vocabularyOf } from './inline.js';
import { textOf } from './lines.js';
import { type Line, leftOf } from './model.js';

const firstLine = ({ lines }: Block): Line => lines[0] as Line;

/** Larger comes first, then bold. */
function rankOf(block: Block): number {
  const line = block.lines.at(-1) as Line;
  return line.size * 10 + (isBold(line) ? 1 : 0);
}

/** How deep a heading's number says that it lies, or 0. Journals count I., then A., then 1. */
function depthOf(text: string, hasRoman: boolean): number {
  if (hasRoman) return [/^[IVX]+\.\s/, /^[A-Z]\.\s/, /^\d+[.)]\s/].findIndex((form) => form.test(text)) + 1;
  return /^(?:\d+|[A-Z](?=\.\d))((?:\.\d+)*)\.?\s/.exec(text)?.[1]?.split('.').length ?? 0;
}

/** The level of each heading. The title is the largest on the first page, and the rest of a cover has none. */
function levelsOf(blocks: Block[]): Map<Block, number> {
  const headings = blocks.filter(({ kind }) => kind === 'heading');
  const opening = headings.filter(({ page }) => page === blocks[0]?.page);
  const title = opening.reduce<Block | undefined>((a, b) => (a && rankOf(a) >= rankOf(b) ? a : b), undefined);
  const isCover =
    (blocks.at(-1)?.page ?? 0) > 3 &&
    blocks.filter(({ page }) => page === title?.page).flatMap(({ lines }) => lines).length < 15;
  // Authors' names are large but not bold, in a style that no later heading has.
  const later = new Set(headings.filter(({ page }) => page !== title?.page).map(rankOf));
  const isCredit = (block: Block): boolean => later.size > 0 && !later.has(rankOf(block)) && !isBold(firstLine(block));
  const rest = headings.filter(
    (block) => block !== title && !(block.page === title?.page && (isCover || isCredit(block))),
  );
  const hasTitle = title !== undefined && (isCover || rest.every((block) => rankOf(block) < rankOf(title)));
  if (title && !hasTitle) rest.unshift(title);

  const levels = new Map<Block, number>(hasTitle ? [[title, 1]] : []);
  const hasRoman = rest.some((block) => textOf(firstLine(block)).startsWith('II. '));
  const top = hasTitle ? 2 : 1;
  // A heading lies one level below the nearest one before it that outranks it, so no level is skipped.
  const open: { rank: number; depth: number }[] = [];
  for (const block of rest) {
    const depth = depthOf(textOf(firstLine(block)), hasRoman);
    const rank = rankOf(block);
    const isAbove = (one: (typeof open)[number]): boolean =>
      one.depth && depth && (hasRoman || depth > 1 || one.rank <= rank) ? one.depth < depth : one.rank > rank;
    open.length = open.findLastIndex(isAbove) + 1;
    levels.set(block, Math.min(6, top + open.length));
    open.push({ rank, depth });
  }
  return levels;
}

/** The lists that are open, the outermost first. */
class Lists {
  readonly #open: { list: ElementNode; item: ElementNode; indent: number; next: number }[] = [];

  constructor(private readonly root: ElementNode) {}

  addItem(item: ElementNode, block: Block, number?: number): void {
    const [name, near] = [number === undefined ? 'ul' : 'ol', firstLine(block).size * 0.7];
    while ((this.#open.at(-1)?.indent ?? -Infinity) > block.indent + near) this.#open.pop();
    const last = this.#open.at(-1);
    const sibling = last && last.indent > block.indent - near ? this.#open.pop() : undefined;
    const goesOn = sibling?.list.name === name && (number === undefined || number === sibling.next);
    const list = goesOn ? sibling.list : createElement(name, { start: number?.toString() });
    if (!goesOn) append(this.#open.at(-1)?.item ?? this.root, list);
    append(list, item);
    this.#open.push({ list, item, indent: block.indent, next: (number ?? 0) + 1 });
  }

  /** Anything else belongs to the item that it is indented under. */
  add(element: ElementNode, block: Block): void {
    const indent =
      block.kind === 'heading' ||
      (block.lines.length > 1 && block.kind === 'paragraph' && (block.lines[1]?.left ?? 0) < firstLine(block).left - 2)
        ? -Infinity
        : block.indent;
    while ((this.#open.at(-1)?.indent ?? -Infinity) > indent - firstLine(block).size / 2 && this.#open.pop());
    append(this.#open.at(-1)?.item ?? this.root, element);
  }
}

/** Writes blocks as the HTML that they stand for. */
export function toTree(blocks: Block[], { leading }: Typography): ElementNode {
  const words = vocabularyOf(blocks.flatMap(({ lines, table }) => table?.flat(2) ?? lines));
  const levels = levelsOf(blocks);
  const root = createElement('div');
  const lists = new Lists(root);
  const row = (cells: Line[][], index: number): ElementNode =>
    createElement(
      'tr',
      {},
      cells.map((lines) => createElement(index === 0 ? 'th' : 'td', {}, toNodes(flow(lines, words), index === 0))),
    );

  for (const block of blocks) {
    const { kind, lines, table } = block;
    const spans = flow(lines, words);
    const text = spans.map((span) => span.text).join('');
    const level = levels.get(block);
    if (kind === 'entry') lists.addItem(createElement('li', {}, [text.replace(LEADER, ' … ')]), block);
    else if (kind === 'item') {
      const [marker = '', number] = ORDINAL.exec(text) ?? BULLET.exec(text) ?? [];
      const item = createElement('li', {}, toNodes(dropStart(spans, marker.length)));
      lists.addItem(item, block, number === undefined ? undefined : Number(number));
    } else if (table) lists.add(createElement('table', {}, [createElement('tbody', {}, table.map(row))]), block);
    else if (kind === 'code') lists.add(createElement('pre', {}, [toCode(lines, leftOf(lines), leading)]), block);
    else lists.add(createElement(level ? `h${level}` : 'p', {}, toNodes(spans, kind === 'heading')), block);
  }
  return root;
}
