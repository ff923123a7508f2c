import { html, Token, TokenizerMode } from 'parse5';
import { readDoctype } from './doctype.js';
import { commentEnd, indexOrEnd, rawTextEnd, scriptEnd } from './ends.js';
import { decodeAttribute, decodeEntities } from './entities.js';
import { type Name, nameAt, nextHash, withoutNulls } from './names.js';
import type { Attributes } from './nodes.js';
import { Tag } from './tag.js';
import type { TreeBuilder } from './tree-builder.js';

/** Shared by all bare tags, which saves a fifth of a large table's memory. */
const NO_ATTRIBUTES: Attributes = Object.freeze({});

const [BANG, QUOTE, APOSTROPHE, SLASH, EQUALS, CLOSE, QUESTION] = [0x21, 0x22, 0x27, 0x2f, 0x3d, 0x3e, 0x3f];
const OPEN = 0x3c;
// Four times as fast as a search, on a page with any character past Latin-1.
const WITHOUT_NULLS = /^[^\0]*$/;

const isSpace = (code: number): boolean => code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0c;
const isLetter = (code: number): boolean => (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a;
/** 1 for each character that makes markup of a `<` before it. */
const MARKUP_STARTS = Uint8Array.from(
  { length: 0x80 },
  (_, code) => +(isLetter(code) || [SLASH, BANG, QUESTION].includes(code)),
);

/**
 * HTML's tokenizer for a source that is all in memory. Where the standard steps through each character, this one
 * searches for the end of a text, script or value, and slices it out whole.
 */
export class Tokenizer {
  readonly #source: string;
  readonly #builder: TreeBuilder;
  readonly #hasNulls: boolean;
  readonly #classes = new Map<string, string>();
  #at = 0;
  /** The next `&`. Remembering it spares most texts and values a search. */
  #ampersand = -1;
  /** Where the latest `<noscript>` ends for a browser that runs scripts, which is all that its author tried. */
  #noscriptEnd = -1;

  constructor(source: string, builder: TreeBuilder) {
    this.#source = source.includes('\r') ? source.replace(/\r\n?/g, '\n') : source;
    this.#hasNulls = !WITHOUT_NULLS.test(source);
    this.#builder = builder;
  }

  run(): void {
    const source = this.#source;
    while (this.#at < source.length) {
      const start = this.#at;
      const end = this.#nextMarkup(start);
      if (end > start) {
        const text = source.slice(start, end);
        this.#builder.addText(this.#hasReference(start, end) ? decodeEntities(text) : text, this.#hasNulls);
      }
      this.#at = end;
      if (end < source.length) this.#markup(end);
    }
  }

  /** The next `<` that is more than text. */
  #nextMarkup(from: number): number {
    const source = this.#source;
    let at = source.charCodeAt(from) === OPEN ? from : indexOrEnd(source, '<', from);
    for (; at + 1 < source.length; at = indexOrEnd(source, '<', at + 1)) {
      const next = source.charCodeAt(at + 1);
      if (next < 0x80 && MARKUP_STARTS[next] === 1 && !(next === SLASH && at + 2 === source.length)) return at;
    }
    return source.length;
  }

  #hasReference(start: number, end: number): boolean {
    if (this.#ampersand < start) this.#ampersand = indexOrEnd(this.#source, '&', start);
    return this.#ampersand < end;
  }

  #slice(start: number, end: number): string {
    const text = this.#source.slice(start, end);
    return this.#hasNulls ? withoutNulls(text) : text;
  }

  #markup(at: number): void {
    const next = this.#source.charCodeAt(at + 1);
    if (isLetter(next)) this.#startTag(at + 1);
    else if (next === SLASH && isLetter(this.#source.charCodeAt(at + 2))) this.#endTag(at + 2);
    else this.#declaration(at);
  }

  #startTag(start: number): void {
    const name = this.#name(start, CLOSE);
    const tag = new Tag(
      Token.TokenType.START_TAG,
      name.text,
      name.tagID,
      this.#code(this.#at) === CLOSE ? NO_ATTRIBUTES : {},
    );
    if (!this.#attributes(tag)) return;
    if (name.text === 'noscript' && this.#noscriptEnd < this.#at)
      this.#noscriptEnd = rawTextEnd(this.#source, this.#at, 'noscript');
    this.#builder.open(tag);
    if (this.#builder.tokenizer.state !== TokenizerMode.DATA) this.#rawText(name.text);
  }

  #endTag(start: number): void {
    const { text, tagID } = this.#name(start, CLOSE);
    if (this.#code(this.#at) === CLOSE) this.#at++;
    else if (!this.#attributes(new Tag(Token.TokenType.END_TAG, text, tagID, {}))) return;
    this.#builder.close(text, tagID);
  }

  /** Reading past the end would slow every later read down. */
  #code(at: number): number {
    return at < this.#source.length ? this.#source.charCodeAt(at) : -1;
  }

  #skipSpace(): number {
    let code = this.#code(this.#at);
    while (isSpace(code)) code = this.#code(++this.#at);
    return code;
  }

  #name(start: number, stop: number): Name {
    const source = this.#source;
    let hash = source.charCodeAt(start);
    let at = start + 1;
    for (; at < source.length; at++) {
      const code = source.charCodeAt(at);
      if (code <= CLOSE && (code === CLOSE || code === stop || code === SLASH || isSpace(code))) break;
      hash = nextHash(hash, code);
    }
    this.#at = at;
    return nameAt(source, start, at, hash);
  }

  /** Reads up to the tag's `>`. A tag that the source ends in is no tag, and gives false. */
  #attributes(tag: Tag): boolean {
    const { attributes } = tag;
    let seen = 0;
    let hasAnyForeignCase = false;
    for (let code = this.#skipSpace(); code >= 0; code = this.#skipSpace()) {
      if (code === CLOSE) {
        this.#at++;
        tag.hasForeignCase = hasAnyForeignCase;
        return true;
      }
      if (code === SLASH) {
        tag.selfClosing = this.#code(++this.#at) === CLOSE;
        continue;
      }
      const { text, bit, hasForeignCase } = this.#name(this.#at, EQUALS);
      const value = this.#skipSpace() === EQUALS ? this.#value() : '';
      if (seen & (1 << bit) && Object.hasOwn(attributes, text)) continue;
      seen |= 1 << bit;
      hasAnyForeignCase ||= hasForeignCase;
      // The commonest names get a store of their own, which the engine can specialise.
      if (text === 'class') attributes.class = this.#share(value);
      else if (text === 'href') attributes.href = value;
      else attributes[text] = value;
    }
    return false;
  }

  /** Gives the same string object for equal values, so that each later look-up of it is quick. */
  #share(value: string): string {
    const known = this.#classes.get(value);
    if (known === undefined) this.#classes.set(value, value);
    return known ?? value;
  }

  #value(): string {
    this.#at++;
    let code = this.#skipSpace();
    let start = this.#at;
    let end = start;
    if (code === QUOTE || code === APOSTROPHE) {
      end = indexOrEnd(this.#source, code === QUOTE ? '"' : "'", ++start);
      this.#at = end + 1;
    } else {
      while (code >= 0 && code !== CLOSE && !isSpace(code)) code = this.#code(++end);
      this.#at = end;
    }
    const value = this.#slice(start, end);
    return this.#hasReference(start, end) ? decodeAttribute(value) : value;
  }

  /** The content of an element that holds no tags. */
  #rawText(name: string): void {
    const { tokenizer } = this.#builder;
    const { state } = tokenizer;
    const start = this.#at;
    const source = start <= this.#noscriptEnd ? this.#source.slice(0, this.#noscriptEnd) : this.#source;
    if (state === TokenizerMode.SCRIPT_DATA) this.#at = scriptEnd(source, start);
    else this.#at = state === TokenizerMode.PLAINTEXT ? source.length : rawTextEnd(source, start, name);
    const text = this.#slice(start, this.#at);
    if (text) this.#builder.addText(state === TokenizerMode.RCDATA ? decodeEntities(text) : text, false);
    tokenizer.state = TokenizerMode.DATA;
    if (this.#at === this.#noscriptEnd) this.#builder.close(name, html.getTagID(name));
  }

  /** A comment, a doctype, a CDATA section, or stray markup that counts as a comment. */
  #declaration(at: number): void {
    const [source, builder] = [this.#source, this.#builder];
    if (source.startsWith('<!--', at)) {
      const [end, next] = commentEnd(source, at + 4);
      builder.addComment(this.#slice(at + 4, end));
      this.#at = next;
    } else if (builder.tokenizer.inForeignNode && source.startsWith('<![CDATA[', at)) {
      const end = indexOrEnd(source, ']]>', at);
      if (end > at + 9) builder.addText(source.slice(at + 9, end), this.#hasNulls);
      this.#at = end + 3;
    } else {
      const end = indexOrEnd(source, '>', at);
      const markup = this.#slice(at, end);
      if (/^<!doctype/i.test(markup)) builder.onDoctype(readDoctype(markup));
      else if (markup !== '</') builder.addComment(markup.slice(markup[1] === '?' ? 1 : 2));
      this.#at = end + 1;
    }
  }
}
