// Where the parts of HTML that hold no tags come to an end. Each search gives the source's length if nothing ends them.

const COMMENT_END = /--!?>/g;
const ESCAPED_SCRIPT_MARK = /-->|<\/?script[\t\n\f />]/gi;
const [BANG, SLASH] = [0x21, 0x2f];

export function indexOrEnd(source: string, text: string, from: number): number {
  const { length } = source;
  const index = source.indexOf(text, from);
  return index < 0 ? length : index;
}

function closesAt(source: string, at: number, name: string): boolean {
  for (let index = 0; index < name.length; index++) {
    if ((source.charCodeAt(at + 2 + index) | 0x20) !== name.charCodeAt(index)) return false;
  }
  return /[\t\n\f />]/.test(source.charAt(at + 2 + name.length));
}

/** The start of the end tag of `<style>`, `<title>` and their like. */
export function rawTextEnd(source: string, from: number, name: string): number {
  let at = indexOrEnd(source, '</', from);
  while (at < source.length && !closesAt(source, at, name)) at = indexOrEnd(source, '</', at + 2);
  return at;
}

/** Between `<!--` and `-->` a script may write a script of its own, whose end tag does not count. */
function escapedScriptEnd(source: string, from: number): number {
  let isNested = false;
  ESCAPED_SCRIPT_MARK.lastIndex = from;
  for (let mark = ESCAPED_SCRIPT_MARK.exec(source); mark; mark = ESCAPED_SCRIPT_MARK.exec(source)) {
    const isEndTag = mark[0][1] === '/';
    if (mark[0] === '-->' || (isEndTag && !isNested)) return mark.index;
    isNested = !isEndTag;
  }
  return source.length;
}

/** The start of a script's end tag. */
export function scriptEnd(source: string, from: number): number {
  let at = indexOrEnd(source, '<', from);
  while (at + 1 < source.length) {
    const next = source.charCodeAt(at + 1);
    if (next === SLASH && closesAt(source, at, 'script')) return at;
    at = next === BANG && source.startsWith('--', at + 2) ? escapedScriptEnd(source, at + 2) : at + 1;
    at = indexOrEnd(source, '<', at);
  }
  return source.length;
}

/** Where the text of the comment that starts at `from` ends, and where the markup goes on. */
export function commentEnd(source: string, from: number): [text: number, next: number] {
  if (source.startsWith('>', from)) return [from, from + 1];
  if (source.startsWith('->', from)) return [from, from + 2];
  COMMENT_END.lastIndex = from;
  const end = COMMENT_END.exec(source);
  if (end) return [end.index, COMMENT_END.lastIndex];
  const unfinished = /(?:--!|--?)$/.exec(source.slice(Math.max(from, source.length - 3)))?.[0] ?? '';
  return [source.length - unfinished.length, source.length];
}
