import type { Json } from '../../core/index.js';

export interface Tag {
  name: string;
  isClosing: boolean;
  isEmpty: boolean;
  /** An expression that is no data stands as its text. */
  props: Map<string, Json>;
  /** How many characters it takes. */
  length: number;
}

const START = /\s*<(\/?)([A-Z][a-z][\w.]*|div)(?=[\s/>])/y;
const SPACE = /(?:\s|\/\/.*|\/\*[\s\S]{0,500}?\*\/)*/y;
const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`/y;
const KEY = /(?:([\w$]+)|"([^"\n]*)"|'([^'\n]*)')\s*:/y;
const MAX_DEPTH = 32;

/** Reads a tag and the data in its props. Nothing is run. Each method gives undefined for what it cannot read. */
class TagReader {
  #at = 0;

  constructor(private readonly text: string) {}

  tag(): Tag | undefined {
    const [, closes, name] = this.#take(START) ?? [];
    if (!name) return undefined;
    const props = new Map<string, Json>();
    for (;;) {
      const end = this.#take(/\s*(\/?)>/y);
      if (end) return { name, isClosing: closes === '/', isEmpty: end[1] === '/', props, length: this.#at };
      const [whole, key = '', equals] = this.#take(/\s*(?:([\w:-]+)(\s*=\s*)?|\{\.\.\.[\w.]+\})/y) ?? [];
      const value = equals ? this.#attribute() : true;
      if (whole === undefined || value === undefined) return undefined;
      props.set(key, value);
    }
  }

  #attribute(): Json | undefined {
    const quoted = this.#take(/"[^"]*"|'[^']*'/y);
    if (quoted) return quoted[0].slice(1, -1);
    if (!this.#take(/\{/y)) return undefined;
    const start = this.#at;
    const data = this.#value(0);
    if (data !== undefined && this.#take(/\s*\}/y)) return data;
    this.#at = start;
    const text = this.#expression('}');
    return this.#take(/\}/y) ? text : undefined;
  }

  #value(depth: number): Json | undefined {
    this.#take(SPACE);
    if (depth > MAX_DEPTH) return undefined;
    const string = this.#take(STRING)?.[0].slice(1, -1);
    if (string !== undefined) return string.replace(/\\(.)/g, (_all, one) => (one === 'n' ? '\n' : one));
    const opening = this.#take(/[[{]/y)?.[0];
    if (!opening) {
      const text = this.#expression(',]}');
      return text === 'true' || (text !== 'false' && text);
    }
    const entries: [string, Json][] = [];
    while (this.#take(SPACE) && !this.#take(opening === '[' ? /\]/y : /\}/y)) {
      const key = opening === '[' ? '' : this.#take(KEY)?.slice(1).join('');
      const value = key === undefined ? undefined : this.#value(depth + 1);
      if (value === undefined || !this.#take(opening === '[' ? /\s*(?:,|(?=\]))/y : /\s*(?:,|(?=\}))/y))
        return undefined;
      entries.push([key ?? '', value]);
    }
    return opening === '[' ? entries.map(([, value]) => value) : Object.fromEntries(entries);
  }

  /** The text, without its tags, up to one of `ends` outside brackets. */
  #expression(ends: string): string | undefined {
    const start = this.#at;
    for (let depth = 0; this.#at < this.text.length; this.#at++) {
      const character = this.text.charAt(this.#at);
      if (depth === 0 && ends.includes(character)) {
        const text = this.text.slice(start, this.#at).trim();
        return text.replace(/^\(\s*(<.*>)\s*\)$/s, '$1').replace(/<\/?(?:[a-z][^<>]{0,200})?>/g, '');
      }
      depth += Number('([{'.includes(character)) - Number(')]}'.includes(character));
    }
    return undefined;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }
}

/** The tag of a component or a `div` that the text starts with. */
export const readTag = (text: string): Tag | undefined => new TagReader(text).tag();
