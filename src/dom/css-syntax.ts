import { selectorError } from './selector-error.js';

const NAME = /(?:[\w\-\u0080-\uffff]|\\[\da-f]{1,6}\s?|\\.)+/isy;
const QUOTED = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/sy;
const TAKES_SELECTORS = /^(is|not|has|where|matches)$/i;

/** What to take from a matched element: `::text` or `::attr(name)`. */
export type Projection = { kind: 'text'; isDeep: boolean } | { kind: 'attribute'; name: string };

/** One of the comma-separated parts of a selector. */
export interface Alternative {
  /** Plain CSS. */
  css: string;
  projection?: Projection;
}

/** Walks a selector so as to name the position of a fault, which the matching library cannot. */
class Scanner {
  #at = 0;

  constructor(
    readonly source: string,
    readonly isKnown: (pseudoClass: string) => boolean,
  ) {}

  list(isNested: boolean): Alternative[] {
    const alternatives = [this.#alternative(isNested)];
    while (this.#take(/,/y)) alternatives.push(this.#alternative(isNested));
    if (!isNested && this.#at < this.source.length) this.#fail(`unexpected "${this.source[this.#at]}"`);
    return alternatives;
  }

  #alternative(isNested: boolean): Alternative {
    this.#take(/\s+/y);
    const start = this.#at;
    this.#take(/[>+~]\s*/y);
    for (;;) {
      const hasCompound = this.#compound();
      const css = this.source.slice(start, this.#at);
      const projection = isNested ? undefined : this.#projection(!hasCompound);
      if (!hasCompound && !projection) this.#fail('a selector is expected');
      const gap = this.#take(/\s+/y);
      if (projection) return { css: /[>+~]\s*$/.test(css) && !hasCompound ? `${css}*` : css, projection };
      if (this.#take(/[>+~]\s*/y)) continue;
      if (!gap || /^[,)]?$/.test(this.source.charAt(this.#at))) return { css };
    }
  }

  #compound(): boolean {
    const start = this.#at;
    if (!this.#take(/\*/y)) this.#take(NAME);
    for (;;) {
      if (this.#take(/[.#]/y)) this.#need(NAME, 'a name');
      else if (this.#take(/\[\s*/y)) this.#attribute();
      else if (this.#take(/:(?!:)/y)) this.#pseudoClass();
      else return this.#at > start;
    }
  }

  #attribute(): void {
    this.#need(NAME, 'an attribute name');
    if (this.#take(/\s*[~|^$*!]?=\s*/y)) {
      if (!this.#take(QUOTED)) this.#need(/(?:[^\s\]"'\\]|\\.)+|(?=\])/sy, 'a value, with both its quotes,');
      this.#take(/\s*[is](?=\s*\])/iy);
    }
    this.#take(/\s+/y);
    this.#need(/\]/y, '"]"');
  }

  #pseudoClass(): void {
    const start = this.#at - 1;
    const name = this.#need(NAME, 'a name');
    if (this.#take(/\(/y)) {
      if (TAKES_SELECTORS.test(name)) this.list(true);
      else while (this.#take(QUOTED) || this.#take(/[^()"']+|\([^()]*\)|["']/y));
      this.#need(/\)/y, '")"');
    }
    const written = this.source.slice(start, this.#at);
    if (!this.isKnown(written)) this.#fail(`"${written}" is not understood`, start);
  }

  #projection(followsGap: boolean): Projection | undefined {
    if (!this.source.startsWith('::', this.#at)) return undefined;
    if (this.#take(/::text(?![\w-])/iy)) return { kind: 'text', isDeep: followsGap };
    this.#need(/::attr\(\s*["']?/iy, '::text or ::attr(name)');
    const name = this.#need(/[^\s)"']+/y, 'an attribute name');
    this.#need(/["']?\s*\)/y, '")"');
    return { kind: 'attribute', name };
  }

  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const text = pattern.exec(this.source)?.[0];
    this.#at += text?.length ?? 0;
    return text;
  }

  #need(pattern: RegExp, what: string): string {
    return this.#take(pattern) ?? this.#fail(`${what} is expected`);
  }

  #fail(reason: string, index = this.#at): never {
    throw selectorError('CSS selector', this.source, index, reason);
  }
}

export const splitSelector = (selector: string, isKnown: (pseudoClass: string) => boolean): Alternative[] =>
  new Scanner(selector, isKnown).list(false);

/** Escapes a tag, class or id for use in a selector. */
export const escapeCssName = (name: string): string =>
  name.replace(/^-?\d|^-$|[^\w\-\u0080-\uffff]/g, (text) => {
    const last = text.slice(-1);
    return text.slice(0, -1) + (/[\d\s]/.test(last) ? `\\${last.charCodeAt(0).toString(16)} ` : `\\${last}`);
  });
