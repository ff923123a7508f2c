/** What a passage that defines a name is found by: `os.path.join`, and also `path.join` and `join`. */
export function keysOf(name: string): string[] {
  const parts = name.toLowerCase().split(/\.|::/);
  return /\s/.test(name) ? [name.toLowerCase()] : parts.map((_, from) => parts.slice(from).join('.'));
}

const IDENTIFIER = /^--?[a-z]|\w(?:\.|::)[a-z_]|_|[a-z][A-Z]|\(\)$/;

export const isIdentifier = (query: string): boolean => !/\s/.test(query.trim()) && IDENTIFIER.test(query.trim());

/** The names that a query spells out: its identifiers, and the whole of it. */
export function namesIn(query: string): string[] {
  const words = query
    .trim()
    .split(/\s+/)
    .map((word) => word.replace(/^[`'"]+|[`'"?,.:]+$/g, ''));
  const names = [words.join(' '), ...words.filter((word) => IDENTIFIER.test(word))];
  return [...new Set(names.map((name) => keysOf(name.replace(/\(\)$/, ''))[0] ?? ''))];
}
