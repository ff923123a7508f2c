import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { LIMITS } from '../../core/index.js';
import { decodeText } from '../../net/index.js';
import type { Surroundings } from './surroundings.js';

/** A file below `root`, unless a link leads out of it. Hidden files may hold secrets, and no page needs them. */
export function readWithin(root: string, path: string): string | undefined {
  const stats = existsSync(path) ? statSync(path) : undefined;
  if (!stats?.isFile() || stats.size > LIMITS.bodyBytes) return undefined;
  const steps = relative(realpathSync(root), realpathSync(path)).split(sep);
  return steps.some((step) => /^\.(?!github$)|:/.test(step)) ? undefined : decodeText(readFileSync(path));
}

/** A file that is read alone may include those in its own folder and below. */
export const neighboursOf = (file: string): Surroundings => ({
  include(written, from = file) {
    const path = join(dirname(from), written);
    const text = readWithin(dirname(file), path);
    return text === undefined ? undefined : { path, text };
  },
  pages: () => [],
  label: () => undefined,
  declaration: () => undefined,
  substitution: () => undefined,
});
