import { codeSpan, codeSpanInCell } from './code-span.js';
import { spellDelimiters } from './emphasis.js';
import { Escaper } from './escape.js';
import { type Token, toTokens } from './nesting.js';
import type { Piece } from './pieces.js';

/** Joins neighbouring text and spaces, so that a URL or an entity is escaped as a whole. */
function joinText(tokens: Token[]): Token[] {
  const joined: Token[] = [];
  for (const token of tokens) {
    const last = joined.at(-1);
    if (last?.kind === 'text' && (token.kind === 'text' || token.kind === 'space')) last.value += token.value;
    else joined.push(token);
  }
  return joined;
}

/** Writes one paragraph's pieces as inline Markdown. Outside a cell, a line break is a bare newline, for the caller to spell. */
export function renderInline(pieces: Piece[], inCell = false): string {
  // In a cell a break is a tag, which its neighbours do not see as white space.
  const asTag = (token: Token): Token => (token.kind === 'break' ? { kind: 'markup', value: '<br>' } : token);
  const tokens = joinText(spellDelimiters(inCell ? toTokens(pieces).map(asTag) : toTokens(pieces)));
  for (const token of tokens)
    if (token.kind === 'code') token.value = (inCell ? codeSpanInCell : codeSpan)(token.value);
  // A link's address cannot pair with a mark in the text, so the escaper need not see it.
  const visible = (token: Token): string => (token.kind === 'link-close' ? ']()' : token.value);
  const escaper = new Escaper(tokens.map(visible).join(''));
  let markdown = '';
  let offset = 0;
  for (const token of tokens) {
    markdown += token.kind === 'text' ? escaper.escape(token.value, offset, token.inLink === true) : token.value;
    offset += visible(token).length;
  }
  return markdown;
}
