import { foreignContent, html, type Token } from 'parse5';

/** A tag or attribute name, with what the parser asks about it worked out once. */
export interface Name {
  /** As the page wrote it. */
  readonly spelling: string;
  readonly text: string;
  readonly tagID: html.TAG_ID;
  /** Whether SVG or MathML writes this attribute with capitals, as in `viewBox`. */
  readonly hasForeignCase: boolean;
  /** One of 32 bits, the same for equal names: a quick test for a repeated attribute. */
  readonly bit: number;
}

const SLOTS = 4096;
const LONGEST_REMEMBERED = 64;

export const withoutNulls = (text: string): string => text.replaceAll('\0', '\uFFFD');

export const nextHash = (hash: number, code: number): number => (Math.imul(hash, 31) + code) | 0;

/** An attribute's name as SVG or MathML writes it. */
export function foreignName(name: string, namespace: 'svg' | 'math'): string {
  const attribute = { name, value: '' };
  const adjust = namespace === 'svg' ? foreignContent.adjustTokenSVGAttrs : foreignContent.adjustTokenMathMLAttrs;
  adjust({ attrs: [attribute] } as Token.TagToken);
  return attribute.name;
}

/** The engine's own copy of a property name: it compares by identity, and does not keep the page's text alive. */
const intern = (text: string): string => Object.keys({ [text]: 0, __proto__: null })[0] ?? text;

function createName(spelling: string): Name {
  const text = intern(withoutNulls(spelling).replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase()));
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = nextHash(hash, text.charCodeAt(index));
  return {
    spelling: text === spelling ? text : intern(spelling),
    text,
    tagID: html.getTagID(text),
    hasForeignCase: !text.includes('-') && (foreignName(text, 'svg') !== text || foreignName(text, 'math') !== text),
    bit: hash & 31,
  };
}

const remembered: Name[] = new Array(SLOTS).fill(createName(''));

/** The name between two offsets, whose characters gave `hash`. A name seen before costs no new string. */
export function nameAt(source: string, start: number, end: number, hash: number): Name {
  const slot = (hash ^ (hash >>> 12)) & (SLOTS - 1);
  const known = remembered[slot] as Name;
  const { spelling } = known;
  if (spelling.length === end - start) {
    let at = start;
    while (at < end && source.charCodeAt(at) === spelling.charCodeAt(at - start)) at++;
    if (at === end) return known;
  }
  const name = createName(source.slice(start, end));
  if (end - start <= LONGEST_REMEMBERED) remembered[slot] = name;
  return name;
}
