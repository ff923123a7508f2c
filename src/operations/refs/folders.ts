import { dirname } from 'node:path';
import { type Folders, ReferenceStore } from '../../refs/index.js';
import { homePath } from '../../store/index.js';
import { locate, projectSettingsPath } from '../settings.js';
import type { FolderInput } from './fields.js';

/** Relative folders start at the project's settings file, so they are the same from anywhere in the project. */
export function foldersOf({ refsDir, docsDir }: FolderInput): Folders {
  const project = projectSettingsPath();
  const root = project ? dirname(project) : '.';
  return { saved: refsDir ? locate(refsDir, root) : homePath('refs'), promoted: locate(docsDir, root) };
}

export const openStore = (input: FolderInput): Promise<ReferenceStore> => ReferenceStore.open(foldersOf(input));
