const SPECIAL = /[\\`*_[\]<&~$!(:]/g;
// The same, less those that are harmless in the middle of a text.
const SUSPECT = /[\\`*_[\]<~$]|&\S|^[(:]|!$/;
const ASCII_PUNCTUATION = /[!-/:-@[-`{-~]/;
const WORD_CHARACTER = /[\p{L}\p{N}]/u;
const ENTITY = /&(?:#\d{1,7}|#x[\da-f]{1,6}|[a-z][a-z\d]{1,31});/iy;
const TAG_OR_AUTOLINK = /<(?:[a-z/!?]|[^\s<>@]{1,64}@)/iy;
const BOX_OR_CALLOUT = /\[(?:[ x]\]|!\w)/iy;
// GFM links a bare URL before it reads escapes, so an escape inside one would show.
const BARE_URL_WITH_ESCAPE = /\b(https?(?=:\/\/)|www(?=\.))(?=[^\s\\]{0,2000}\\)/gi;

export const mayNeedEscapes = (text: string): boolean => SUSPECT.test(text);

function matchesAt(pattern: RegExp, text: string, index: number): boolean {
  pattern.lastIndex = index;
  return pattern.test(text);
}

const isSpace = (character: string | undefined): boolean =>
  character === undefined || character === ' ' || character === '\n';
const isLineStart = (before: string | undefined): boolean => before === undefined || before === '\n';
const isWordCharacter = (character: string | undefined): boolean => WORD_CHARACTER.test(character ?? '');

/**
 * Escapes the text of one paragraph, only where a parser would take it for markup.
 * It is given the whole paragraph, since a lone `*` or `$` is harmless and a second one is not.
 */
export class Escaper {
  readonly #line: string;
  readonly #repeats = new Map<string, boolean>();

  constructor(line: string) {
    this.#line = line;
  }

  /** Escapes `text`, which stands at `offset` in the paragraph. */
  escape(text: string, offset: number, inLink: boolean): string {
    const last = offset + text.length - 1;
    const escaped = text.replace(SPECIAL, (character, index: number) =>
      this.#isMarkup(character, offset + index, offset, last, inLink) ? `\\${character}` : character,
    );
    return escaped.length === text.length || inLink ? escaped : escaped.replace(BARE_URL_WITH_ESCAPE, '$1\\');
  }

  #isMarkup(character: string, at: number, first: number, last: number, inLink: boolean): boolean {
    const before = this.#line[at - 1];
    const after = this.#line[at + 1];
    switch (character) {
      case '\\':
        return after === '\n' || ASCII_PUNCTUATION.test(after ?? '');
      case '*':
      case '~':
        return !(isSpace(before) && isSpace(after)) && this.#isRepeated(character);
      case '_':
        return (
          !(isWordCharacter(before) && isWordCharacter(after)) &&
          !(isSpace(before) && isSpace(after)) &&
          this.#isRepeated('_')
        );
      case '`':
      case '$':
        return this.#isRepeated(character);
      case '[':
        return inLink || after === '^' || (isLineStart(before) && matchesAt(BOX_OR_CALLOUT, this.#line, at));
      case ']':
        return inLink || after === '(' || (after === ':' && this.#line[0] === '[');
      case '(':
      case ':':
        // Straight after a footnote mark, these would turn it into a link or a definition.
        return at === first && before === ']' && (character === '(' || this.#line[0] === '[');
      case '!':
        return at === last && after === '[';
      case '<':
        return matchesAt(TAG_OR_AUTOLINK, this.#line, at);
      default:
        return matchesAt(ENTITY, this.#line, at);
    }
  }

  #isRepeated(character: string): boolean {
    let repeated = this.#repeats.get(character);
    if (repeated === undefined) {
      repeated = this.#line.indexOf(character) !== this.#line.lastIndexOf(character);
      this.#repeats.set(character, repeated);
    }
    return repeated;
  }
}

/** Escapes text that goes between the brackets of a link or an image. */
export const escapeLinkText = (text: string): string =>
  mayNeedEscapes(text) ? new Escaper(`*_~\`$[${text}]`).escape(text, 6, true) : text;

// A heading, quote, bullet, rule, fence, underline or table delimiter.
const BLOCK_START = /^(?:#{1,6}(?: |$)|>|[-+*](?: |$)|~~~|[-=|: ]+$|[_ ]+$)/;
const NUMBERED = /^(\d{1,9})([.)](?: |$))/;

/** Keeps a line of a paragraph from being read as the start of some other block. */
export function escapeLineStart(line: string): string {
  return BLOCK_START.test(line) ? `\\${line}` : line.replace(NUMBERED, '$1\\$2');
}

/** Writes a URL so that it cannot end a link early. */
export function escapeUrl(url: string): string {
  if (!/[\s<>\\|`&()]/.test(url)) return url;
  const safe = url.replace(/[\s<>\\|`]/g, encodeURIComponent).replace(/&(?=#?\w+;)/g, '\\&');
  const hasUnbalancedParentheses = /[()]/.test(safe.replace(/\([^()]*\)/g, ''));
  return hasUnbalancedParentheses ? safe.replaceAll('(', '%28').replaceAll(')', '%29') : safe;
}
