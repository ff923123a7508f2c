import { statSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles } from '../store/index.js';

const MARKDOWN = /\.(md|mdx|markdown)$/i;
/** A skill's indexes only repeat its pages' titles. */
const SKILL_INDEX = /references[\\/]_index_*[\\/][^\\/]+$/;

/** The Markdown files to search, each with a stamp that changes when it does. */
export function stampFiles(root: string): [file: string, stamp: string][] {
  return listFiles(root)
    .filter((file) => MARKDOWN.test(file) && !SKILL_INDEX.test(join(root, file)))
    .map((file) => {
      const stats = statSync(join(root, file), { throwIfNoEntry: false });
      return [file, `${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`];
    });
}
