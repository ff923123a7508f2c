import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileError } from '../store/index.js';

const MARKDOWN = /\.(md|mdx|markdown)$/i;
/** A skill's indexes only repeat its pages' titles. */
const SKILL_INDEX = /references[\\/]_index_*[\\/][^\\/]+$/;

/** Every file below a folder, by its path from there with `/`. Hidden folders, packages and links are passed over. */
export function listFiles(root: string, folder = ''): string[] {
  try {
    return readdirSync(join(root, folder), { withFileTypes: true })
      .filter(({ name }) => !/^\.|^node_modules$/.test(name))
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry) => {
        if (entry.isDirectory()) return listFiles(root, `${folder}${entry.name}/`);
        return entry.isFile() ? folder + entry.name : [];
      });
  } catch (error) {
    throw fileError('read', join(root, folder), error);
  }
}

/** The Markdown files to search, each with a stamp that changes when it does. */
export function stampFiles(root: string): [file: string, stamp: string][] {
  return listFiles(root)
    .filter((file) => MARKDOWN.test(file) && !SKILL_INDEX.test(join(root, file)))
    .map((file) => {
      const stats = statSync(join(root, file), { throwIfNoEntry: false });
      return [file, `${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`];
    });
}
