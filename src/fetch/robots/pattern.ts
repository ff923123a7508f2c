const UNRESERVED = /[\w.~-]/;
const escapeByte = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

/** Gives paths and patterns one spelling (RFC 9309, 2.2.2). Each character of `bytes` stands for one byte. */
export const canonicalPath = (bytes: string): string =>
  bytes.replace(/%([\da-f]{2})|[^\x21-\x7e]|["'<>^`{|}]/gi, (match, hex?: string) => {
    if (!hex) return escapeByte(match);
    const character = String.fromCharCode(Number.parseInt(hex, 16));
    return UNRESERVED.test(character) ? character : match.toUpperCase();
  });

/** A pattern writes a literal `*` or `$` escaped, so a path must too. */
export const escapeWildcards = (path: string): string => path.replace(/[*$]/g, escapeByte);

/** Compiles a canonical pattern. Matching never backtracks, so no pattern can make it slow. */
export function compilePattern(pattern: string): (path: string) => boolean {
  const isAnchored = pattern.endsWith('$');
  const [first = '', ...rest] = (isAnchored ? pattern.slice(0, -1) : pattern).split('*').map(escapeWildcards);
  const last = isAnchored ? rest.pop() : undefined;
  return (path) => {
    if (!path.startsWith(first)) return false;
    let position = first.length;
    for (const piece of rest) {
      const found = path.indexOf(piece, position);
      if (found < 0) return false;
      position = found + piece.length;
    }
    if (!isAnchored) return true;
    return last === undefined ? position === path.length : path.length - last.length >= position && path.endsWith(last);
  };
}
