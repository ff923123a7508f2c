import { readFileSync, statSync } from 'node:fs';
import { decodeText, tooLargeError } from '../../net/index.js';
import { fileError } from '../../store/index.js';

const MAX_BYTES = 32 * 1024 * 1024;

/** Reads at once a file that a reader is set up from, so that a fault in it is refused before any request. */
export function readSetUpFile(path: string): string {
  try {
    if (statSync(path).size > MAX_BYTES) throw tooLargeError(path, MAX_BYTES);
    return decodeText(readFileSync(path));
  } catch (error) {
    throw fileError('read', path, error);
  }
}

export const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);
