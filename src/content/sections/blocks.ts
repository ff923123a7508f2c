import { closesFence, FENCE_MARKS } from '../../core/index.js';

/** A run of whole lines of Markdown. Blank lines between blocks belong to none. */
export interface Block {
  /** `code` is also display math, front matter and raw HTML: all that must stay whole. */
  kind: 'heading' | 'code' | 'table' | 'text';
  text: string;
  /** Where it starts in the Markdown: the offset, and the line counted from 1. */
  start: number;
  line: number;
  /** A fenced block's language. */
  language?: string;
}

interface Span extends Pick<Block, 'kind' | 'language'> {
  /** The index of the line after the block. */
  end: number;
}

const FENCE = new RegExp(
  String.raw`^([ \t>]{0,200}(?:(?:[-*+]|\d{1,9}[.)]) {1,4}){0,20})(${FENCE_MARKS}|\$\$(?=\s*$))\s*([^\s{,]*)`,
);
const HEADING = /^ {0,3}#{1,6}(?:\s|$)/;
const UNDERLINE = /^ {0,3}(?:=+|-+)\s*$/;
const NO_PARAGRAPH = /^(?:\s{4}|\s*(?:[>|<]|(?:[-*+]|\d+[.)])\s))/;
const LIST_ITEM = /^\s*(?:[-*+]|\d+[.)]|\[\^[^\]]+\]:)\s/;
const TABLE_RULE = /^(?=[^|]*\|)(?=[^-]*-)[\s>|:-]+$/;
const INDENTED = /^(?: {4}|\t)/;
const RAW_BLOCK = /^ {0,3}(?:<(pre|script|style|table)\b|<!--)/i;

const isEmpty = (line: string | undefined): boolean => !line?.trim();

function firstIndex(lines: string[], from: number, test: (line: string, index: number) => boolean): number {
  let index = from;
  while (index < lines.length && !test(lines[index] ?? '', index)) index++;
  return index;
}

function fenced(lines: string[], at: number): Span | undefined {
  const opening = FENCE.exec(lines[at] ?? '');
  if (!opening) return undefined;
  const [, prefix = '', fence, language] = opening;
  const isQuoted = prefix.includes('>');
  const isInItem = prefix.length > 3 || /\S/.test(prefix);
  // A fence also ends with the quote or list item that holds it.
  const leavesContainer = (line: string): boolean => (isQuoted ? !/^\s*>/.test(line) : isInItem && /^\S/.test(line));
  function closes(line: string): boolean {
    const place = line.indexOf(fence ?? '');
    if (place < 0 || place > prefix.length + 3 || !(isQuoted ? /^[\s>]*$/ : /^\s*$/).test(line.slice(0, place)))
      return false;
    return closesFence(line.slice(place), fence ?? '');
  }
  const last = firstIndex(lines, at + 1, (line) => closes(line) || leavesContainer(line));
  return { kind: 'code', end: closes(lines[last] ?? '') ? last + 1 : last, language };
}

function verbatim(lines: string[], at: number, isInList: boolean): Span | undefined {
  const first = lines[at] ?? '';
  if (at === 0 && first.trim() === '---' && /^\w[\w-]*:/.test(lines[1] ?? '')) {
    const last = firstIndex(lines, 1, (line) => line.trim() === '---');
    if (last < lines.length) return { kind: 'code', end: last + 1 };
  }
  const raw = RAW_BLOCK.exec(first);
  if (raw) {
    const closer = raw[1] ? `</${raw[1]}>` : '-->';
    return { kind: 'code', end: Math.min(lines.length, firstIndex(lines, at, (line) => line.includes(closer)) + 1) };
  }
  if (isInList || !INDENTED.test(first)) return undefined;
  return { kind: 'code', end: firstIndex(lines, at, (line) => !isEmpty(line) && !INDENTED.test(line)) };
}

function spanAt(lines: string[], at: number, isInList: boolean): Span {
  const first = lines[at] ?? '';
  if (HEADING.test(first) && !(isInList && /^ {2}/.test(first))) return { kind: 'heading', end: at + 1 };
  const code = fenced(lines, at) ?? verbatim(lines, at, isInList);
  if (code) return code;
  const second = lines[at + 1] ?? '';
  if (UNDERLINE.test(second) && !NO_PARAGRAPH.test(first) && !UNDERLINE.test(first))
    return { kind: 'heading', end: at + 2 };

  const startsTable = (index: number): boolean =>
    lines[index]?.includes('|') === true && TABLE_RULE.test(lines[index + 1] ?? '');
  const isTable = startsTable(at);
  const end = firstIndex(
    lines,
    at + 1,
    (line, index) => isEmpty(line) || HEADING.test(line) || FENCE.test(line) || (!isTable && startsTable(index)),
  );
  return { kind: isTable ? 'table' : 'text', end };
}

/** Splits Markdown into headings, code, tables and other text, without parsing what is inside them. */
export function splitBlocks(markdown: string): Block[] {
  const lines = markdown.split('\n');
  const blocks: Block[] = [];
  let isInList = false;
  for (let at = 0, start = 0; at < lines.length; ) {
    const first = lines[at] ?? '';
    let end = at + 1;
    if (!isEmpty(first)) {
      const span = spanAt(lines, at, isInList);
      end = span.end;
      const own = lines.slice(at, end);
      const block: Block = { kind: span.kind, text: own.join('\n').trimEnd(), start, line: at + 1 };
      if (span.language) block.language = span.language;
      blocks.push(block);
      isInList =
        (isInList && /^\s/.test(first)) || (span.kind === 'text' ? own : [first]).some((one) => LIST_ITEM.test(one));
    }
    while (at < end) start += (lines[at++]?.length ?? 0) + 1;
  }
  return blocks;
}
