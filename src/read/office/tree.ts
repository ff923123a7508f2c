import { isDeepStrictEqual } from 'node:util';
import type { Block, Document, Inline, List, Table } from '@firecrawl/anydoc';
import { createElement, type DomNode, type ElementNode } from '../../dom/index.js';
import { toPlainTable } from '../files/plain-table.js';
import type { Work } from '../files/work.js';
import type { Inserts } from './inserts.js';

type Nodes = (DomNode | string)[];

const MANY_CELLS = 20_000;
const STYLES = { code: 'code', strike: 'del', italic: 'em', bold: 'strong' } as const;
const LIST_TYPES: Record<string, string | undefined> = {
  lowerAlpha: 'a',
  upperAlpha: 'A',
  lowerRoman: 'i',
  upperRoman: 'I',
};
/** Office's own vector formats, which no Markdown viewer shows, are left out. */
const SHOWN = /^image\/(png|jpeg|gif|webp|bmp|svg\+xml)$/;

/** Joins neighbouring texts of one style, so that no insert's sign is cut in two. */
function joined(inlines: Inline[]): Inline[] {
  const result: Inline[] = [];
  for (const inline of inlines) {
    const last = result.at(-1);
    const isText = [last, inline].every((one) => (one?.kind as string) === 'text');
    if (last && isText && isDeepStrictEqual(last.style, inline.style)) last.text = `${last.text}${inline.text}`;
    else result.push({ ...inline });
  }
  return result;
}

/** Writes the library's model of a document as the HTML that it stands for. */
export class TreeBuilder {
  /** The number of each note that the text points at. */
  readonly #notes = new Map<string | undefined, number>();

  constructor(
    private readonly document: Document,
    private readonly inserts: Inserts,
    private readonly work: Work,
  ) {}

  build(): ElementNode {
    const body = this.document.blocks.flatMap((block) => this.#largeTable(block) ?? this.#blocks([block]));
    const notes = this.document.notes.map(({ id, blocks }) =>
      createElement('li', { id: `fn${this.#numberOf(id)}` }, this.#blocks(blocks)),
    );
    return createElement('div', {}, [...body, createElement('ol', {}, notes)]);
  }

  #numberOf(note: string | undefined): number {
    if (!this.#notes.has(note)) this.#notes.set(note, this.#notes.size + 1);
    return this.#notes.get(note) as number;
  }

  #blocks(blocks: Block[] = [], isPlain = false): ElementNode[] {
    return blocks.map(({ kind, level = 1, content, list, table, blocks: inner, lang, text = '' }) => {
      if (list) return this.#list(list);
      if (table) return this.#table(table);
      switch (kind as string) {
        case 'heading':
          return createElement(`h${level}`, {}, this.#inlines(content, true));
        case 'blockQuote':
          return createElement('blockquote', {}, this.#blocks(inner));
        case 'codeBlock':
          return createElement('pre', {}, [
            createElement('code', { class: lang && `language-${lang}` }, this.inserts.restore(text)),
          ]);
        case 'rule':
          return createElement('hr');
        default:
          return createElement('p', {}, this.#inlines(content, isPlain));
      }
    });
  }

  #list({ marker, start, items }: List): ElementNode {
    // A number such as 2.1 or (a) is quoted elsewhere, so it stays as it is written.
    const isLabelled = items.some(({ markerLabel }) => markerLabel);
    const entries = items.map(({ blocks, checked, markerLabel }) => {
      const box =
        checked === undefined ? [] : [createElement('input', { type: 'checkbox', ...(checked && { checked: '' }) })];
      const [first, ...rest] = this.#blocks(blocks);
      const opening = first?.name === 'p' ? first.children : first ? [first] : [];
      return createElement('li', {}, [...box, markerLabel ? `${markerLabel} ` : '', ...opening, ...rest]);
    });
    if (isLabelled || (marker as string) === 'bullet') return createElement('ul', {}, entries);
    return createElement('ol', { start: String(start), type: LIST_TYPES[marker] }, entries);
  }

  /** A sheet of many rows, unless it holds more than text. */
  #largeTable({ table }: Block): ElementNode | undefined {
    if (!table || table.grid.length * (table.grid[0]?.length ?? 0) < MANY_CELLS) return undefined;
    let isPlain = true;
    const textOf = ({ kind, text = '' }: Inline): string => {
      isPlain &&= /^(text|lineBreak)$/.test(kind) && this.inserts.restore(text).length === 1;
      return (kind as string) === 'lineBreak' ? '\n' : text;
    };
    const linesOf = ({ content }: Block): string => {
      isPlain &&= content !== undefined;
      return content?.map(textOf).join('') ?? '';
    };
    const rows = table.grid.map((row) => row.map(({ cell }) => cell?.blocks.map(linesOf).join('\n') ?? ''));
    return isPlain ? this.work.asWritten(toPlainTable(rows.filter((cells) => cells.some(Boolean)))) : undefined;
  }

  #table({ grid, kind }: Table): ElementNode {
    const cellsOf = (row: Table['grid'][number]) => row.flatMap(({ cell }) => cell ?? []);
    if ((kind as string) === 'layout')
      return createElement(
        'div',
        {},
        grid.flatMap(cellsOf).flatMap(({ blocks }) => this.#blocks(blocks)),
      );
    const rows = grid.map((row, index) => {
      const name = index === 0 ? 'th' : 'td';
      const cells = cellsOf(row).flatMap(({ blocks, colSpan, rowSpan }) => {
        const inner = this.#blocks(blocks, index === 0);
        const content = inner.length === 1 && inner[0]?.name === 'p' ? inner[0].children : inner;
        // A head is repeated over its columns. Below it, cells are merged only to make room, so the text stands once.
        const width = index === 0 && colSpan < row.length ? colSpan : 1;
        const rowspan = String(rowSpan);
        const rest = Array.from({ length: colSpan - width }, () => createElement(name, { rowspan }));
        return [createElement(name, { colspan: String(width), rowspan }, content), ...rest];
      });
      return createElement('tr', {}, cells);
    });
    return createElement('table', {}, [createElement('tbody', {}, rows)]);
  }

  /** `isPlain` leaves out the bold type that a heading has anyway. */
  #inlines(inlines: Inline[] = [], isPlain = false): Nodes {
    return joined(inlines).flatMap((inline): Nodes => {
      const { kind, text = '', style, content, target, noteId } = inline;
      switch (kind as string) {
        case 'text':
          return Object.entries(STYLES)
            .filter(([name]) => style?.[name as keyof typeof STYLES] && !(isPlain && name === 'bold'))
            .reduce<Nodes>((nodes, [, tag]) => [createElement(tag, {}, nodes)], this.inserts.restore(text));
        case 'link': {
          const nodes = this.#inlines(content, isPlain);
          return !target || (target.kind as string) === 'anchor'
            ? nodes
            : [createElement('a', { href: target.value }, nodes)];
        }
        case 'image':
          return this.#image(inline);
        case 'noteRef': {
          const number = this.#numberOf(noteId);
          return [
            createElement('sup', {}, [
              createElement('a', { href: `#fn${number}`, role: 'doc-noteref' }, [String(number)]),
            ]),
          ];
        }
        default:
          return (kind as string) === 'lineBreak' ? [createElement('br')] : [];
      }
    });
  }

  #image({ alt = '', source }: Inline): Nodes {
    const asset = this.work.options.media ? this.document.assets[source?.assetId ?? -1] : undefined;
    const src = asset && SHOWN.test(asset.mediaType) ? this.work.keepPicture(asset.data) : source?.url;
    if (src) return [createElement('img', { src, alt })];
    // Programs fill the description in with the name of a file, or with a guess.
    return alt && this.work.options.images !== false && !/\.\w{3,4}$|automatically generated|AI-generated/.test(alt)
      ? [` ${alt} `]
      : [];
  }
}
