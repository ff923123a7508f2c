import { readFileSync, statSync } from 'node:fs';
import { tooLargeError } from '../../net/index.js';
import { fileError } from '../../store/index.js';

const MAX_BYTES = 32 * 1024 * 1024;

/** Reads at once a file that a reader is set up from, so that a fault in it is refused before any request. */
export function readSetUpFile(path: string): string {
  try {
    if (statSync(path).size > MAX_BYTES) throw tooLargeError(path, MAX_BYTES);
    const bytes = readFileSync(path);
    return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(bytes);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

export const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);
