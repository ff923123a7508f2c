import { SitesiftError } from '../core/index.js';

/** `index` counts from 0, and the message from 1. */
export function selectorError(
  kind: 'CSS selector' | 'XPath expression',
  source: string,
  index: number,
  reason: string,
): SitesiftError {
  const place = `at position ${index + 1}${index >= source.length ? ' (the end)' : ''}`;
  return new SitesiftError('INVALID_SELECTOR', `"${source}" is not a valid ${kind}: ${reason} ${place}.`);
}
