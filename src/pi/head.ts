export const MAX_LINES = 2000;
export const MAX_BYTES = 50 * 1024;

/** The start of a text, in whole lines, within pi's limits less some room. A first line that is too long is cut itself. */
export function headOf(text: string, room: { lines: number; bytes: number }): string {
  const lines = text.split('\n', MAX_LINES - room.lines).join('\n');
  const bytes = MAX_BYTES - room.bytes;
  if (Buffer.byteLength(lines) <= bytes) return lines;
  const { read } = new TextEncoder().encodeInto(lines, new Uint8Array(bytes));
  const lineEnd = lines.lastIndexOf('\n', read);
  return lines.slice(0, lineEnd > read / 2 ? lineEnd : read);
}
