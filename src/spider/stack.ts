import { dirname, isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const FRAME = /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+:\d+)\)?$/gm;

/** The line of the user's own code at which an error was thrown, or from which the code that threw it was called. */
export function placeOf(error: unknown): string | undefined {
  const own = dirname(fileURLToPath(import.meta.url)) + sep;
  for (const [, file = '', position] of String(Object(error).stack).matchAll(FRAME)) {
    const path = file.startsWith('file:') ? fileURLToPath(file) : file;
    if (!isAbsolute(path) || path.startsWith(own) || path.includes(`${sep}node_modules${sep}`)) continue;
    const near = relative('', path);
    return `${near.startsWith('..') ? path : near}:${position}`;
  }
  return undefined;
}
