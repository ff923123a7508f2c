import { blanked, type Declaration, type Module, withOverloadsJoined } from './declaration.js';

/** What sets one language with braces apart from the others. */
export interface Grammar {
  /** Matches every comment and string. */
  literals: RegExp;
  /** The text of the comments above a statement, as Markdown. */
  docOf(comments: string): string;
  /** The comment about the whole file. */
  moduleDoc(source: string): string;
  /** The name that a statement declares, if it is public. `parent` is the head of the statement that holds it. */
  nameOf(code: string, parent?: string): string | undefined;
  /** Whether the first braces of such a statement hold members. */
  holder: RegExp;
  /** Whether they hold code, which is left out. */
  implemented?: RegExp;
  /** Whether a statement ends with its line, given the signs around the break. */
  endsAtBreak(before: string, after: string): boolean;
  /** Whether `<` and `>` outside other brackets always come in pairs. */
  hasAngles: boolean;
}

const MOST_DEPTH = 4;
const SIGNS = /[=-]>|<<(?= )|[()[\]{}<>;,]|\n\s*/g;

interface Span {
  /** Where the comments above it begin. */
  lead: number;
  start: number;
  end: number;
  /** Its first braces that no other bracket holds. */
  body?: [open: number, close: number];
}

function* spansOf(code: string, from: number, to: number, grammar: Grammar, isList: boolean): Generator<Span> {
  const part = `${code.slice(from, to)}\n`;
  let [lead, depth, angles, open, close] = [0, 0, 0, -1, -1];
  for (const { 0: sign, index } of part.matchAll(SIGNS)) {
    const isOutside = depth === 0 && angles === 0;
    if ('([{'.includes(sign)) {
      // Go writes a type as `interface{}`.
      if (sign === '{' && isOutside && open < 0 && !/\w\{\}/.test(part.slice(index - 1, index + 2))) open = index;
      depth++;
    } else if (')]}'.includes(sign)) {
      depth = Math.max(0, depth - 1);
      if (depth === 0 && open >= 0 && close < 0) close = index;
    } else if (depth === 0 && grammar.hasAngles && '<>'.includes(sign))
      angles = Math.max(0, angles + (sign === '<' ? 1 : -1));
    const after = index + sign.length;
    const isBreak = sign.startsWith('\n');
    const before = isBreak && isOutside ? part.slice(Math.max(lead, index - 200), index).trimEnd() : '';
    const ends =
      (sign === ';' && depth === 0) ||
      (sign === ',' && isList && isOutside) ||
      (isBreak && after === part.length) ||
      (before !== '' && grammar.endsAtBreak(before.slice(-2), part.slice(after, after + 12)));
    if (!ends) continue;
    const text = part.slice(lead, index);
    const [start, end] = [lead + text.search(/\S/), lead + text.trimEnd().length];
    const body: Span['body'] = close > 0 ? [from + open, from + close] : undefined;
    if (text.trim()) yield { lead: from + lead, start: from + start, end: from + end, body };
    [lead, angles, open, close] = [isBreak ? index : after, 0, -1, -1];
  }
}

/** The declarations of a file in TypeScript, Rust or Go, with their comments. */
export function readBraces(written: string, grammar: Grammar): Module {
  const source = written.replace(/\r\n?/g, '\n');
  const code = source.replace(grammar.literals, (found) =>
    /^[/#]/.test(found) ? blanked(found) : '"'.repeat(found.length),
  );
  function read(from: number, to: number, depth: number, parent?: string): Declaration[] {
    const isList = parent !== undefined && /\b(?:enum|struct)\b/.test(parent);
    const declarations = [...spansOf(code, from, to, grammar, isList)].flatMap(({ lead, start, end, body }) => {
      const head = code.slice(start, body?.[0] ?? end).trimEnd();
      const name = grammar.nameOf(source.slice(start, Math.min(end, start + 500)), parent);
      const doc = name ? grammar.docOf(source.slice(lead, start)) : undefined;
      if (!name || doc === undefined || /^@(?:internal|private|hidden)\b/m.test(doc)) return [];
      const holds = body && depth < MOST_DEPTH && grammar.holder.test(head);
      const members = holds ? read(body[0] + 1, body[1], depth + 1, head) : [];
      // A type that goes on after its braces is shown whole.
      const isWhole = holds ? code.slice(body[1] + 1, end).trim() !== '' : !(body && grammar.implemented?.test(head));
      const text = source.slice(start, isWhole ? end : body?.[0]).trimEnd();
      const indent = /[ \t]*$/.exec(source.slice(Math.max(lead, start - 80), start))?.[0] ?? '';
      return { name, signature: text.replaceAll(`\n${indent}`, '\n'), doc, members: isWhole ? [] : members };
    });
    return withOverloadsJoined(declarations);
  }
  return { doc: grammar.moduleDoc(source), declarations: read(0, code.length, 0) };
}
