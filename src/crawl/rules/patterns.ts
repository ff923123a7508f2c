import { percentDecode } from '../../core/index.js';
import type { CrawlRules } from '../plan.js';

/** Searches piece by piece, so that no pattern can take long. */
function holds(text: string, pattern: string): boolean {
  // A mark that no URL holds stands for each end.
  const pieces = pattern.replace(/^\^|\$$/g, '\n').split('*');
  const marked = `\n${text}\n`;
  let position = 0;
  for (const piece of pieces) {
    const found = marked.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return true;
}

/** Whether a URL holds one of the patterns: in its path and query, or anywhere for a pattern that names a scheme. */
export function matchesAny(url: string, patterns: string[]): boolean {
  const path = url.slice(url.indexOf('/', url.indexOf('//') + 2));
  return patterns.some((pattern) => {
    const text = pattern.includes('://') ? url : path;
    // As in shells, `/**/` also stands for no folder at all.
    const forms = pattern.includes('/**/') ? [pattern, pattern.replaceAll('/**/', '/')] : [pattern];
    return forms.some((form) => holds(text, form) || holds(percentDecode(text), form));
  });
}

export function passesRegexes(
  url: string,
  { include = [], exclude = [], onFullUrl }: NonNullable<CrawlRules['regexes']>,
): boolean {
  const matches = (regex: RegExp): boolean => regex.test(onFullUrl ? url : new URL(url).pathname);
  return !exclude.some(matches) && (include.length === 0 || include.some(matches));
}
