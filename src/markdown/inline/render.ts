import { objectList } from '../../dom/index.js';
import { codeSpan, codeSpanInCell } from './code-span.js';
import { spellDelimiters } from './emphasis.js';
import { Escaper, mayNeedEscapes } from './escape.js';
import { type Token, toTokens } from './nesting.js';
import type { Piece } from './pieces.js';

/** Joins neighbouring text and spaces, so that a URL or an entity is escaped as a whole. */
function joinText(tokens: Token[]): Token[] {
  const joined = objectList<Token>();
  let text: Token | undefined;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] as Token;
    if (text && (token.kind === 'text' || token.kind === 'space')) text.value += token.value;
    else {
      joined.push(token);
      text = token.kind === 'text' ? token : undefined;
    }
  }
  return joined;
}

// A link's address cannot pair with a mark in the text, so the escaper need not see it.
const visible = (token: Token): string => (token.kind === 'link-close' ? ']()' : token.value);

function escapeTokens(tokens: Token[]): string {
  const escaper = new Escaper(tokens.map(visible).join(''));
  let markdown = '';
  let offset = 0;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] as Token;
    markdown += token.kind === 'text' ? escaper.escape(token.value, offset, token.inLink) : token.value;
    offset += visible(token).length;
  }
  return markdown;
}

function spellBreakAsTag(token: Token): void {
  if (token.kind !== 'break') return;
  token.kind = 'markup';
  token.value = '<br>';
}

function renderTokens(pieces: Piece[], inCell: boolean): string {
  const source = toTokens(pieces);
  // In a cell a break is a tag, which its neighbours do not see as white space.
  if (inCell) source.forEach(spellBreakAsTag);
  const tokens = joinText(spellDelimiters(source));
  let markdown = '';
  let needsEscapes = false;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] as Token;
    if (token.kind === 'code') token.value = inCell ? codeSpanInCell(token.value) : codeSpan(token.value);
    needsEscapes ||= token.kind === 'text' && mayNeedEscapes(token.value);
    markdown += token.value;
  }
  return needsEscapes ? escapeTokens(tokens) : markdown;
}

/** Writes one paragraph's pieces as inline Markdown. Outside a cell, a line break is a bare newline, for the caller to spell. */
export function renderInline(pieces: Piece[], inCell = false): string {
  const only = pieces.length === 1 ? pieces[0] : undefined;
  const isPlain = only?.kind === 'text' && only.marks === 0 && !only.link;
  if (!isPlain) return renderTokens(pieces, inCell);
  return mayNeedEscapes(only.value) ? new Escaper(only.value).escape(only.value, 0, false) : only.value;
}
