import { Token } from './nesting.js';
import { EMPHASIS, STRIKE, STRONG, SUBSCRIPT, SUPERSCRIPT } from './pieces.js';

const SYMBOLS: Record<number, string | undefined> = { [STRONG]: '**', [EMPHASIS]: '*', [STRIKE]: '~~' };
const TAGS = { [STRONG]: 'strong', [EMPHASIS]: 'em', [STRIKE]: 'del', [SUPERSCRIPT]: 'sup', [SUBSCRIPT]: 'sub' };

type Side = 'space' | 'punctuation' | 'letter';

const isDelimiter = (token: Token | undefined): boolean => token?.kind === 'open' || token?.kind === 'close';
const isStar = (token: Token | undefined): boolean => isDelimiter(token) && token?.value[0] === '*';

/** What CommonMark sees beside the delimiter at `index`, looking past stars that join its run. */
function side(tokens: Token[], index: number, step: 1 | -1): Side {
  let at = index + step;
  if (isStar(tokens[index])) while (isStar(tokens[at])) at += step;
  const token = tokens[at];
  if (!token || token.kind === 'space' || token.kind === 'break') return 'space';
  if (token.kind !== 'text') return 'punctuation';
  const character = step === 1 ? token.value.slice(0, 2) : token.value.slice(-2);
  // Parsers disagree on symbols such as € and emoji, so each is taken the way that is harder to satisfy.
  const isInside = (step === 1) === (tokens[index]?.kind === 'open');
  const pattern = isInside ? INNER_PUNCTUATION : OUTER_PUNCTUATION;
  return pattern[step === 1 ? 0 : 1].test(character) ? 'punctuation' : 'letter';
}
const INNER_PUNCTUATION = [/^[\p{P}\p{S}]/u, /[\p{P}\p{S}]$/u] as const;
const OUTER_PUNCTUATION = [/^[!-/:-@[-`{-~\p{P}]/u, /[!-/:-@[-`{-~\p{P}]$/u] as const;

/** A delimiter with punctuation inside and a letter outside does not count as one. */
function isStuck(tokens: Token[], index: number): boolean {
  const inward = tokens[index]?.kind === 'open' ? 1 : -1;
  return side(tokens, index, inward) === 'punctuation' && side(tokens, index, inward === 1 ? -1 : 1) === 'letter';
}

/** Frees stuck delimiters by moving punctuation out of them: `**「水」**と` becomes `**「水**」と`. */
function movePunctuationOut(tokens: Token[]): Token[] {
  const moved: Token[] = [];
  tokens.forEach((token, index) => {
    const opens = token.kind === 'open';
    const inner = tokens[index + (opens ? 1 : -1)];
    const canMove = isDelimiter(token) && token.value[0] !== '<' && inner?.kind === 'text' && isStuck(tokens, index);
    const match =
      canMove &&
      (opens ? /^[\p{P}\p{S}]{1,4}(?=[\p{L}\p{N}])/u : /(?<=[\p{L}\p{N}])[\p{P}\p{S}]{1,4}$/u).exec(inner.value);
    if (!match) {
      moved.push(token);
      return;
    }
    const [punctuation] = match;
    inner.value = opens ? inner.value.slice(punctuation.length) : inner.value.slice(0, -punctuation.length);
    const outside = new Token('text', punctuation, inner.inLink);
    if (opens) moved.push(outside, token);
    else moved.push(token, outside);
  });
  return moved;
}

function spellAsTag(delimiter: Token): void {
  const tag = TAGS[delimiter.mark as keyof typeof TAGS];
  for (const end of [delimiter, delimiter.partner]) if (end) end.value = end.kind === 'open' ? `<${tag}>` : `</${tag}>`;
}

/** Replaces each pair that a parser would misread by HTML tags. Returns whether it replaced any. */
function replaceAmbiguous(tokens: Token[]): boolean {
  let replaced = false;
  let insideTripleStar: Token | undefined;
  tokens.forEach((token, index) => {
    if (token === insideTripleStar) insideTripleStar = undefined;
    if (!isDelimiter(token) || token.value[0] === '<') return;
    const previous = tokens[index - 1];
    const followsStar = token.kind === 'open' && isStar(token) && isStar(previous);
    // After `***`, a star that could also close would be taken as the closer.
    const couldClose =
      token.kind === 'open' && isStar(token) && insideTripleStar && side(tokens, index, -1) !== 'space';
    if (isStuck(tokens, index) || (followsStar && previous?.kind === 'close') || couldClose) {
      spellAsTag(token);
      replaced = true;
    } else if (followsStar) insideTripleStar = previous?.partner;
  });
  return replaced;
}

/** The usual case, which no parser can misread: outside the delimiter is a space, or nothing. */
function standsFree(tokens: Token[], index: number): boolean {
  const at = (tokens[index] as Token).kind === 'open' ? index - 1 : index + 1;
  return at < 0 || at >= tokens.length || (tokens[at] as Token).kind === 'space';
}

/** Chooses how each style is written: with Markdown's marks wherever a parser will read them back. */
export function spellDelimiters(source: Token[]): Token[] {
  let isPlain = true;
  for (let index = 0; index < source.length; index++) {
    const token = source[index] as Token;
    if (!isDelimiter(token)) continue;
    token.value = SYMBOLS[token.mark] ?? '';
    isPlain &&= token.value !== '' && standsFree(source, index);
  }
  return isPlain ? source : respell(source);
}

function respell(source: Token[]): Token[] {
  const delimiters = source.filter(isDelimiter);
  for (const delimiter of delimiters) if (!SYMBOLS[delimiter.mark]) spellAsTag(delimiter);
  const tokens = movePunctuationOut(source);
  // A new tag is punctuation to its neighbours, which can unsettle them in turn.
  for (let round = 0; replaceAmbiguous(tokens); round++) if (round === 4) delimiters.forEach(spellAsTag);
  return tokens;
}
