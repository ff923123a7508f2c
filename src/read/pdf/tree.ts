import { append, createElement, type ElementNode } from '../../dom/index.js';
import type { Work } from '../files/work.js';
import type { Block, Typography } from './blocks.js';
import { levelsOf } from './headings.js';
import { dropStart, flow, toCode, toNodes, vocabularyOf } from './inline.js';
import { BULLET, LEADER, ORDINAL } from './markers.js';
import { type Line, leftOf, type Span, type Table } from './model.js';

const firstLine = ({ lines }: Block): Line => lines[0] as Line;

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

  addApart(element: ElementNode): void {
    this.#open.length = 0;
    append(this.root, element);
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

/** Dots that lead from a label to its figures. */
const withoutLeader = (spans: Span[]): Span[] => {
  const text = spans.map((span) => span.text).join('');
  let left = text.replace(/(?<=[^. ])(?: ?\.){4,} ?$/, '').length;
  return spans.map((span) => {
    const kept = span.text.slice(0, Math.max(0, left));
    left -= span.text.length;
    return { ...span, text: kept };
  });
};

function toTableElement(table: Table, words: Set<string>): ElementNode {
  // The head goes on for as long as its cells are merged.
  const headCount = table.findIndex((row) => new Set(row).size === row.length) + 1;
  const rows = table.map((row, y) => {
    const cells = row.flatMap((cell, x) => {
      if (row[x - 1] === cell || table[y - 1]?.[x] === cell) return [];
      let [wide, high] = [1, 1];
      while (row[x + wide] === cell) wide++;
      while (table[y + high]?.[x] === cell) high++;
      const nodes = toNodes(withoutLeader(flow(cell, words)), y < Math.min(3, headCount || 1));
      return createElement(y === 0 ? 'th' : 'td', { colspan: String(wide), rowspan: String(high) }, nodes);
    });
    return createElement('tr', {}, cells);
  });
  return createElement('table', {}, [createElement('tbody', {}, rows)]);
}

/** Writes blocks as the HTML that they stand for. */
export function toTree(blocks: Block[], { leading }: Typography, work: Work): ElementNode {
  const words = vocabularyOf(blocks.flatMap(({ lines, table }) => table?.flat(2) ?? lines));
  const levels = levelsOf(blocks);
  const root = createElement('div');
  const lists = new Lists(root);

  for (const block of blocks) {
    const { kind, lines, table } = block;
    const spans = table ? [] : flow(lines, words);
    const text = spans.map((span) => span.text).join('');
    const level = levels.get(block);
    if (kind === 'marker') lists.addApart(work.asWritten(`<!-- page ${block.page} -->`));
    else if (kind === 'picture') lists.addApart(createElement('p', {}, [createElement('img', { src: block.address })]));
    else if (kind === 'entry') lists.addItem(createElement('li', {}, [text.replace(LEADER, ' … ')]), block);
    else if (kind === 'item') {
      const [marker = '', number] = ORDINAL.exec(text) ?? BULLET.exec(text) ?? [];
      const item = createElement('li', {}, toNodes(dropStart(spans, marker.length)));
      lists.addItem(item, block, number === undefined ? undefined : Number(number));
    } else if (table) lists.add(toTableElement(table, words), block);
    else if (kind === 'code') lists.add(createElement('pre', {}, [toCode(lines, leftOf(lines), leading)]), block);
    else lists.add(createElement(level ? `h${level}` : 'p', {}, toNodes(spans, kind === 'heading')), block);
  }
  return root;
}
