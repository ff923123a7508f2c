import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { type Folders, Library } from '../../refs/index.js';
import { homePath } from '../../store/index.js';
import { projectSettingsPath } from '../settings.js';
import type { FolderInput } from './fields.js';

/** Relative folders start at the project's settings file, so they are the same from anywhere in the project. */
export function foldersOf({ refsDir, docsDir }: FolderInput): Folders {
  const project = projectSettingsPath();
  const locate = (path: string): string =>
    resolve(project ? dirname(project) : '.', path.replace(/^~(?=[\\/])/, homedir));
  return { saved: refsDir ? locate(refsDir) : homePath('refs'), promoted: locate(docsDir) };
}

export const openLibrary = (input: FolderInput): Promise<Library> => Library.open(foldersOf(input));
