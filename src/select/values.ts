import { type Json, messageOf, SitesiftError, tryParseJson, usageError } from '../core/index.js';

/** A copy that finds every match and keeps no state between uses. */
function toPattern(pattern: RegExp | string): RegExp {
  try {
    return new RegExp(pattern, `${typeof pattern === 'string' ? '' : pattern.flags.replace(/[gy]/g, '')}g`);
  } catch (error) {
    throw usageError(`${messageOf(error)}.`);
  }
}

/** Each match, or each of its groups when the pattern has any. */
export const matchesIn = (text: string, pattern: RegExp | string): string[] =>
  [...text.matchAll(toPattern(pattern))].flatMap((match) =>
    match.length > 1 ? match.slice(1).filter((group) => group !== undefined) : [match[0]],
  );

export function jsonIn(text: string, what: string): Json {
  const value = tryParseJson(text, what);
  if (value === undefined)
    throw new SitesiftError(
      'NOT_JSON',
      `${what} is not JSON. It starts with ${JSON.stringify(text.trim().slice(0, 40))}.`,
    );
  return value;
}
