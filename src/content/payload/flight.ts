import { tryParseJson } from '../../core/index.js';

const PUSH = /^\s*self\.__next_f\.push\(\[1,\s*("[\s\S]*")\]\)\s*;?\s*$/;
const ROW = /([\da-f]*):(?:T([\da-f]+),)?/y;

/** Where a text ends that takes so many bytes in UTF-8. */
function endAfter(text: string, start: number, bytes: number): number {
  let end = start;
  for (let left = bytes; left > 0 && end < text.length; end++) {
    const code = text.charCodeAt(end);
    // Each half of a surrogate pair stands for two of its four bytes.
    left -= code < 0x80 ? 1 : code < 0x800 || (code >= 0xd800 && code < 0xe000) ? 2 : 3;
  }
  return end;
}

/** The rows, by id, of the stream that React's server components send in Next.js's scripts. Nothing is run. */
export function readFlight(scripts: string[]): Map<string, unknown> {
  const stream = scripts.map((script) => tryParseJson(PUSH.exec(script)?.[1] ?? '""') ?? '').join('');
  const rows = new Map<string, unknown>();
  for (let at = 0; at < stream.length; ) {
    ROW.lastIndex = at;
    const [opening = '', id, length] = ROW.exec(stream) ?? [];
    const start = at + opening.length;
    at = length
      ? endAfter(stream, start, Number.parseInt(length, 16))
      : stream.indexOf('\n', start) + 1 || stream.length;
    const row = stream.slice(start, at);
    // Rows that open with a letter name scripts and styles.
    if (id && (length || /^[[{"]/.test(row))) rows.set(id, length ? row.replace(/^\$/, '$$$$') : tryParseJson(row));
  }
  return rows;
}
