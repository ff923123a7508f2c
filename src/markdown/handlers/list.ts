import { isBlank } from '../../core/index.js';
import type { DomNode, ElementNode } from '../../dom/index.js';
import { FOOTNOTE } from '../constructs.js';
import { type Block, type Handler, hang, type Writer } from '../writer.js';

interface Item {
  nodes: DomNode[];
  /** The `<li>`, unless this is content that stands loose in the list. */
  element?: ElementNode;
}

const MAX_NUMBER = 999_999_999;

const isItem = (node: DomNode): boolean => node.kind === 'element' && node.name === 'li';

/** Groups a list's children into items. What stands between two items, such as a sublist, joins the first. */
function itemsOf(list: ElementNode, items: Item[] = []): Item[] {
  for (const child of list.children) {
    const last = items.at(-1);
    if (child.kind === 'element' && isItem(child)) items.push({ element: child, nodes: [...child.children] });
    else if (child.kind === 'element' && !/^(ul|ol|menu)$/.test(child.name) && child.children.some(isItem))
      itemsOf(child, items);
    else if (child.kind === 'element' && child.name === FOOTNOTE) items.push({ nodes: [child] });
    else if (last) last.nodes.push(child);
    else if (child.kind === 'element' || !isBlank(child.text)) items.push({ nodes: [child] });
  }
  return items;
}

function integer(text: string | undefined): number | undefined {
  const number = Number.parseInt(text ?? '', 10);
  return number >= 0 && number < MAX_NUMBER ? number : undefined;
}

const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});

/** A number as a list of the given `type` shows it. */
function inLetters(number: number, type: string): string {
  if (number < 1 || number > 3999) return String(number);
  let [text, rest] = ['', number];
  if (type.toLowerCase() === 'a') {
    for (; rest > 0; rest = Math.floor((rest - 1) / 26)) text = String.fromCharCode(97 + ((rest - 1) % 26)) + text;
  } else for (const [sign, value] of ROMAN) for (; rest >= value; rest -= value) text += sign;
  return type === type.toLowerCase() ? text : text.toUpperCase();
}

function writeItem({ element, nodes }: Item, writer: Writer): void {
  if (element) writer.noteAnchor(element);
  for (const node of nodes) writer.write(node);
}

/** A sublist hugs the line above it, unless Markdown would then read its first number as part of that line. */
function joinItem(blocks: Block[]): string {
  const hugs = (block: Block, index: number): boolean =>
    blocks[index - 1]?.kind === 'paragraph' &&
    (block.kind === 'bullets' || (block.kind === 'numbers' && /^1\D/.test(block.text)));
  return blocks.map((block, index) => (index === 0 ? '' : hugs(block, index) ? '\n' : '\n\n') + block.text).join('');
}

function addList(kind: 'bullets' | 'numbers', entries: { number: number; text: string }[], writer: Writer): void {
  const [usual, other] = kind === 'bullets' ? ['-', '*'] : ['.', ')'];
  const marker = writer.lastBlock?.marker === usual ? other : usual;
  const lines = entries.map(({ number, text }) => {
    const prefix = `${kind === 'numbers' ? number : ''}${marker} `;
    return prefix + hang(text, prefix.length);
  });
  const isLoose = entries.some(({ text }) => text.includes('\n\n'));
  if (lines.length > 0) writer.addBlock({ kind, marker, text: lines.join(isLoose ? '\n\n' : '\n') });
}

export const list: Handler = (element, writer) => {
  const items = itemsOf(element);
  // Markdown counts only in digits, so a list in letters has bullets, and each item opens with its letter.
  const lettering =
    element.name === 'ol' && /^[aAiI]$/.test(element.attributes.type ?? '') ? element.attributes.type : undefined;
  const kind = element.name === 'ol' && !lettering ? 'numbers' : 'bullets';
  const step = element.attributes.reversed === undefined ? 1 : -1;
  let number = (integer(element.attributes.start) ?? (step === 1 ? 1 : items.length)) - step;
  const entries: { number: number; text: string }[] = [];

  for (const item of items) {
    if (!item.element) {
      addList(kind, entries.splice(0), writer);
      writeItem(item, writer);
      writer.endParagraph();
      continue;
    }
    number = integer(item.element.attributes.value) ?? Math.max(0, number + step);
    const letter = lettering && `${inLetters(number, lettering)}.`;
    if (!writer.canNest) {
      if (writer.isFlat) writer.run.addBullet(letter ?? (kind === 'numbers' ? `${number}.` : '•'));
      writeItem(item, writer);
      writer.endParagraph();
      continue;
    }
    const blocks = writer.captureBlocks(() => writeItem(item, writer));
    if (blocks.length === 0) continue;
    const text = (letter ? letter + (blocks[0]?.kind === 'paragraph' ? ' ' : '\n\n') : '') + joinItem(blocks);
    // Markdown counts up from a list's first number, so a jump starts a new list.
    if (kind === 'numbers' && entries.length > 0 && entries.at(-1)?.number !== number - 1) {
      addList(kind, entries.splice(0), writer);
    }
    entries.push({ number, text });
  }
  addList(kind, entries, writer);
};

export const checkbox: Handler = (element, writer) => {
  writer.run.addBullet(element.attributes.checked === undefined ? '[ ]' : '[x]');
};
