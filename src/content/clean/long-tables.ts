import { type DomNode, type ElementNode, findAll, removeAll } from '../../dom/index.js';
import { hasText } from './search.js';

/** A table with fewer nodes in its body is treated as any other part of a page. */
const LONG_BODY = 4000;
/** So many rows with text stand for the whole table when its page's content is chosen. */
const SAMPLE_ROWS = 400;

const isBare = ({ attributes }: ElementNode): boolean => {
  for (const _name in attributes) return false;
  return true;
};

const isPlainCell = (node: DomNode): boolean =>
  node.kind === 'element'
    ? isBare(node) && (node.name === 'td' || node.name === 'th') && node.children.every(({ kind }) => kind === 'text')
    : node.kind === 'text';

interface LongTable {
  sample: Set<ElementNode>;
  /** The further rows, in order. One that cleaning could not change is the parsed tree's own, and no copy. */
  rest: ElementNode[];
  copies: Set<ElementNode>;
}

/** Keeps the bulk of a very long table out of the steps whose memory grows with each cell. */
export class LongTables {
  readonly #tables: LongTable[] = [];

  /** `mayShare` says whether a plain row or cell would also be left alone by the caller's selectors and by formulas. */
  constructor(private readonly mayShare: (element: ElementNode) => boolean) {}

  /** Copies the rows of a long table's body with `copyRow`, and says whether it was one. */
  copy(source: ElementNode, body: ElementNode, copyRow: (row: ElementNode) => void): boolean {
    if (source.children.length < LONG_BODY || source.name !== 'tbody') return false;
    const table: LongTable = { sample: new Set(), rest: [], copies: new Set() };
    for (const row of source.children) {
      if (row.kind !== 'element') continue;
      const isBulk = table.sample.size >= SAMPLE_ROWS && row.name === 'tr';
      if (isBulk && this.#isShared(row)) {
        table.rest.push(row);
        continue;
      }
      const count = body.children.length;
      copyRow(row);
      const copy = body.children[count];
      if (copy?.kind !== 'element') continue;
      if (isBulk) table.rest.push(copy);
      if (isBulk || hasText(copy)) (isBulk ? table.copies : table.sample).add(copy);
    }
    this.#tables.push(table);
    return true;
  }

  /** Takes the bulk out of the cleaned tree. Rows that cleaning has dropped stay dropped. */
  setAside(root: ElementNode): void {
    for (const table of this.#tables) {
      const left = new Set(findAll(root, (element) => table.copies.has(element)));
      table.rest = table.rest.filter((row) => left.has(row) || !table.copies.has(row));
      removeAll(left);
    }
  }

  /** Puts the bulk back after the last row of its sample, unless the table was left out. */
  restore(content: ElementNode): void {
    for (const { sample, rest, copies } of this.#tables) {
      const last = findAll(content, (element) => sample.has(element)).at(-1);
      const body = last?.parent;
      if (!last || !body) continue;
      for (const row of copies) row.parent = body;
      const at = body.children.indexOf(last) + 1;
      body.children = [body.children.slice(0, at), rest, body.children.slice(at)].flat();
    }
  }

  #isShared(row: ElementNode): boolean {
    return (
      isBare(row) &&
      this.mayShare(row) &&
      row.children.every((cell) => isPlainCell(cell) && (cell.kind !== 'element' || this.mayShare(cell)))
    );
  }
}
