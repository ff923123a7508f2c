import { createHash } from 'node:crypto';

export const sha256 = (data: string | Uint8Array): string => createHash('sha256').update(data).digest('hex');

export const shortHash = (text: string): string => sha256(text).slice(0, 8);

/** Git may change line ends on checkout, which is no edit. */
export function hashOf(parts: Iterable<string | Uint8Array>): string {
  const hash = createHash('sha256');
  for (const part of parts) {
    if (typeof part === 'string') hash.update(part.replaceAll('\r\n', '\n'));
    else hash.update(Buffer.from(part).toString('latin1').replaceAll('\r\n', '\n'), 'latin1');
  }
  return hash.digest('hex');
}
