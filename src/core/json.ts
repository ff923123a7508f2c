import { SitesiftError } from './errors.js';
import { LIMITS } from './limits.js';

export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json | undefined;
}

export const isJsonObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Counts brackets outside strings. Whatever walks a deeper value would overflow the stack. */
function isTooDeep(text: string): boolean {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') for (at++; at < text.length && text[at] !== '"'; at++) at += Number(text[at] === '\\');
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > LIMITS.jsonDepth) return true;
  }
  return false;
}

/** Parses JSON, or gives undefined for text that is none. JSON that nests too deeply is none, or an error if it has a `name`. */
export function tryParseJson(text: string, name?: string): Json | undefined {
  if (text.length > LIMITS.jsonDepth && /^\s*[[{]/.test(text) && isTooDeep(text)) {
    if (name === undefined) return undefined;
    throw new SitesiftError(
      'NOT_JSON',
      `${name} nests its values more than ${LIMITS.jsonDepth} deep, which is the limit.`,
    );
  }
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
