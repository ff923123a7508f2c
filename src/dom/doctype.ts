import { Token } from 'parse5';

const QUOTED = /("[^"]*"|'[^']*')/.source;
const SPACE = '[\\t\\n\\f ]*';
const WELL_FORMED = new RegExp(
  `^<!doctype${SPACE}html(?:[\\t\\n\\f ]+(?:public${SPACE}${QUOTED}(?:${SPACE}${QUOTED}.*)?|system${SPACE}${QUOTED}.*))?${SPACE}$`,
  'is',
);

/** Reads a doctype, given up to its `>`. All that it decides is quirks or not, and any but HTML's means quirks. */
export function readDoctype(markup: string): Token.DoctypeToken {
  const match = WELL_FORMED.exec(markup);
  return {
    type: Token.TokenType.DOCTYPE,
    name: 'html',
    forceQuirks: !match,
    publicId: match?.[1]?.slice(1, -1) ?? null,
    systemId: (match?.[2] ?? match?.[3])?.slice(1, -1) ?? null,
    location: null,
  };
}
