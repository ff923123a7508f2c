/** Counts over a run of text, in any script. */
export class TextCounts {
  /** Scripts without spaces count by their usual word length, so that sizes compare across languages. */
  words = 0;
  quarterWords = 0;
  /** Characters of such scripts. */
  unspaced = 0;
  capitalised = 0;
  numbers = 0;
  commas = 0;
  /** Marks that end a sentence. */
  stops = 0;
  symbols = 0;
  currencies = 0;
  /** The class of the last character that is not a space or a closing quote. */
  ending = 0;
  /** Equal for equal wording. */
  hash = 0;
  /** Hashes of the first words, in lower case, and of signs such as © and →. */
  readonly tokens: number[] = [];
}

const [SPACE, LOWER, UPPER, DIGIT, IDEOGRAPH, UNSPACED] = [0, 1, 2, 3, 4, 5];
const [STOP, QUESTION, COLON, ELLIPSIS, COMMA, CURRENCY, SYMBOL] = [6, 7, 8, 9, 10, 11, 12];
const QUOTE = 13;
const MAX_TOKENS = 40;
/** How many quarters of a word a character of each class starts. */
const QUARTERS = Uint8Array.of(0, 4, 4, 4, 2, 1);

let classes: Uint8Array | undefined;

function buildClasses(): Uint8Array {
  const table = new Uint8Array(0x10000).fill(LOWER);
  const ranges = [
    [SYMBOL, 0x21, 0xbf, 0xd7, 0xd7, 0x2000, 0x2bff, 0x3000, 0x303f, 0xd800, 0xf8ff, 0xfe00, 0xff0f],
    [SPACE, 0, 0x20, 0xa0, 0xa0, 0x2000, 0x200f, 0x3000, 0x3000, 0xfeff, 0xfeff],
    [LOWER, 0x61, 0x7a, 0xad, 0xad],
    [UPPER, 0x41, 0x5a, 0xc0, 0xde, 0x391, 0x3a9, 0x400, 0x42f, 0x531, 0x556],
    [DIGIT, 0x30, 0x39, 0x660, 0x669, 0x6f0, 0x6f9, 0x966, 0x96f, 0x9e6, 0x9ef, 0xff10, 0xff19],
    [IDEOGRAPH, 0x3040, 0x9fff],
    [UNSPACED, 0xe00, 0x109f, 0x1780, 0x17ff],
    [CURRENCY, 0xa2, 0xa5, 0x20a0, 0x20bf],
  ];
  for (const [kind = 0, ...bounds] of ranges)
    for (let at = 0; at < bounds.length; at += 2) table.fill(kind, bounds[at], (bounds[at + 1] ?? 0) + 1);
  const marks = [
    [STOP, '.!。！．।۔։።။។～'],
    [QUESTION, '?？؟'],
    [COLON, ':：'],
    [ELLIPSIS, '…'],
    [COMMA, ',;，、；،'],
    [CURRENCY, '$￥'],
    [QUOTE, '"\'”’“„)）「」『』'],
  ] as const;
  for (const [kind, characters] of marks) for (const character of characters) table[character.charCodeAt(0)] = kind;
  return table;
}

/** Folds a value into a hash. The result stays a small integer, which V8 need not box. */
export const mix = (hash: number, value: number): number => {
  const product = Math.imul(hash ^ value, 0x2c1b3c6d) + 0x297a2d39;
  return (product ^ (product >>> 15)) & 0x3fffffff;
};

function addWord(counts: TextCounts, hash: number, first: number, quarters: number): void {
  counts.quarterWords += quarters;
  counts.words = (counts.quarterWords + 3) >> 2;
  counts.hash = mix(counts.hash, hash);
  if (first === UPPER) counts.capitalised++;
  else if (first === DIGIT) counts.numbers++;
  else if (first >= IDEOGRAPH) counts.unspaced++;
  if (counts.tokens.length < MAX_TOKENS) counts.tokens.push(mix(0, first === DIGIT ? 0 : hash));
}

function addMark(counts: TextCounts, kind: number, next: number): void {
  counts.commas += +(kind === COMMA);
  counts.currencies += +(kind === CURRENCY);
  counts.symbols += +(kind === SYMBOL || kind === COLON);
  if (kind <= ELLIPSIS && kind !== COLON && (next >= IDEOGRAPH || next === SPACE)) counts.stops++;
}

/** Adds a text to the counts, in one pass and with no string made. */
export function countText(text: string, counts: TextCounts): TextCounts {
  classes ??= buildClasses();
  const table = classes;
  const { length } = text;
  /** The character before, if it belongs to a script without spaces. */
  let previous = 0;
  for (let at = 0; at < length; ) {
    let code = text.charCodeAt(at++);
    const first = table[code] as number;
    if (first === SPACE || first === QUOTE) {
      // Where words are not spaced, a space parts clauses.
      if (previous !== 0 && first === SPACE && at < length && text.charCodeAt(at) > 0xdff) counts.commas++;
      previous = 0;
      continue;
    }
    if (first > UNSPACED) {
      previous = 0;
      if (code >= 0xa9 && first === SYMBOL && counts.tokens.length < MAX_TOKENS) counts.tokens.push(mix(10, code));
      addMark(counts, first, at < length ? (table[text.charCodeAt(at)] as number) : SPACE);
      counts.ending = first === STOP && at > 1 && text.charCodeAt(at - 2) === code ? ELLIPSIS : first;
      continue;
    }
    counts.ending = first === DIGIT ? DIGIT : LOWER;
    const isSpaced = first < IDEOGRAPH;
    // One character says little, so it is hashed with the one before.
    let hash = isSpaced ? code | 32 : code ^ (previous << 14);
    previous = isSpaced ? 0 : code;
    for (; isSpaced && at < length; at++) {
      code = text.charCodeAt(at);
      const kind = table[code] as number;
      if (kind === SPACE || kind > DIGIT) break;
      hash = (Math.imul(hash, 31) + (code | 32)) | 0;
    }
    addWord(counts, hash, first, QUARTERS[first] as number);
  }
  return counts;
}
