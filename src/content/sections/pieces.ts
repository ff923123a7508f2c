import type { Block } from './blocks.js';
import { estimateTokens } from './tokens.js';

/** A stretch of Markdown that is not cut further. */
export interface Piece {
  start: number;
  end: number;
  line: number;
  /** Counts the white space before it too. */
  tokens: number;
  isHeading: boolean;
  /** For a table's later rows: the header to put above them. */
  header?: string;
}

const LINES = /[^\n]+/g;
// Links, code and math are matched first, so that no cut falls inside one.
const UNBROKEN = /\[[^[\]]{0,500}\]\([^\s)\]]{0,2000}\)|`[^`]{1,500}`|\$[^$]{1,500}\$/.source;
const SENTENCES = new RegExp(`(?=\\S)(?:${UNBROKEN}|[^.!?。！？]|[.!?](?!\\s)){0,5000}[.!?。！？]?`, 'gu');
const WORDS = new RegExp(`(?:${UNBROKEN}|\\S){1,40}`, 'gu');

type Range = [start: number, end: number];

/** Cuts text into lines, and what is still too long into sentences, then words. */
function cut(text: string, offset: number, maxTokens: number, [pattern, ...finer]: RegExp[]): Range[] {
  if (!pattern || estimateTokens(text) <= maxTokens) return [[offset, offset + text.length]];
  return [...text.matchAll(pattern)].flatMap((part) => cut(part[0], offset + part.index, maxTokens, finer));
}

function rangesOf({ kind, text }: Block, maxTokens: number): Range[] {
  if (kind === 'text') return cut(text, 0, maxTokens, [LINES, SENTENCES, WORDS]);
  const ranges = cut(text, 0, maxTokens, kind === 'table' ? [LINES] : []);
  // The header and its rule stay with the first row.
  return [[0, ranges.slice(0, 3).at(-1)?.[1] ?? 0], ...ranges.slice(3)];
}

/** Blocks as pieces of at most `maxTokens`, except for code and table rows, which stay whole at any size. */
export function piecesOf(blocks: Block[], maxTokens: number): Piece[] {
  return blocks.flatMap((block) => {
    const { kind, text, start: offset } = block;
    const header = kind === 'table' ? `${text.split('\n', 2).join('\n')}\n` : undefined;
    let { line } = block;
    let done = 0;
    return rangesOf(block, maxTokens).map(([start, end], index) => {
      line += text.slice(done, start).split('\n').length - 1;
      const tokens = estimateTokens((index === 0 ? '\n\n' : '') + text.slice(done, end));
      const piece = { start: offset + start, end: offset + end, line, tokens, isHeading: kind === 'heading' };
      line += text.slice(start, end).split('\n').length - 1;
      done = end;
      return index > 0 && header ? { ...piece, header } : piece;
    });
  });
}
