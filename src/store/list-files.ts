import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileError } from './files.js';

/** Every file below a folder, by its path from there with `/`. Hidden files, Office's lock files, packages and links are passed over. */
export function listFiles(root: string, folder = ''): string[] {
  try {
    return readdirSync(join(root, folder), { withFileTypes: true })
      .filter(({ name }) => !/^\.|^~\$|^node_modules$/.test(name))
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry) => {
        if (entry.isDirectory()) return listFiles(root, `${folder}${entry.name}/`);
        return entry.isFile() ? folder + entry.name : [];
      });
  } catch (error) {
    throw fileError('read', join(root, folder), error);
  }
}
