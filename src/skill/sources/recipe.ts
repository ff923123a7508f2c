import { existsSync, statSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { isBareHost, option, parseWebUrl, redactUrl, usageError } from '../../core/index.js';
import type { Recipe } from '../manifest.js';
import { looksLikeRepository, toRepository } from './git.js';

/** Tells what kind of source the user named. */
export function toRecipe(source: string, isPage: boolean, choices: Omit<Recipe, 'kind' | 'source'>): Recipe {
  const stats = existsSync(source) ? statSync(source) : undefined;
  if (choices.path !== undefined || (!isPage && looksLikeRepository(source))) {
    if (isPage)
      throw usageError(`${option('page')} takes a web page and ${option('path')} a repository. Give one of them.`);
    const { url, branch, path } = toRepository(source);
    return { ...choices, kind: 'git', source: url, branch, path: choices.path ?? path };
  }
  if (stats?.isDirectory() && !isPage) return { ...choices, kind: 'folder', source: resolve(source) };
  if (stats)
    throw usageError(
      `${source} is no web page or folder. Name the folder that holds the docs${isPage ? `, without ${option('page')}` : ''}.`,
    );
  if (!isBareHost(source) && !/^https?:/i.test(source))
    throw usageError(`"${redactUrl(source)}" is no URL, repository or folder.`);
  return { ...choices, kind: isPage ? 'page' : 'site', source: parseWebUrl(source).href };
}

/** The recipe as a skill in `folder` keeps it: without credentials, and with a path that survives a checkout elsewhere. */
export function toStored(recipe: Recipe, folder: string): Recipe {
  const { kind, source } = recipe;
  if (kind === 'folder') return { ...recipe, source: relative(folder, source).replaceAll(sep, '/') };
  return { ...recipe, source: /^https?:/i.test(source) ? redactUrl(source) : source };
}

export const fromStored = (recipe: Recipe, folder: string): Recipe =>
  recipe.kind === 'folder' ? { ...recipe, source: resolve(folder, recipe.source) } : recipe;
