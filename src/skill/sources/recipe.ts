import { existsSync, statSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { isBareHost, option, parseWebUrl, redactUrl, usageError } from '../../core/index.js';
import { isWebSource } from '../../read/index.js';
import type { Recipe } from '../manifest.js';
import { looksLikeRepository, toRepository } from './git.js';

/** Tells what kind of source the user named. */
export function toRecipe(source: string, isPage: boolean, choices: Omit<Recipe, 'kind' | 'source'>): Recipe {
  const stats = existsSync(source) ? statSync(source) : undefined;
  if (source.startsWith('docs:') && !stats) return { kind: 'shelf', source };
  if (choices.path !== undefined || choices.branch !== undefined || (!isPage && looksLikeRepository(source))) {
    if (isPage)
      throw usageError(
        `${option('page')} takes a web page and ${option(choices.branch ? 'ref' : 'path')} a repository. Give one of them.`,
      );
    const { url, branch, path } = toRepository(source);
    return { ...choices, kind: 'git', source: url, branch: choices.branch ?? branch, path: choices.path ?? path };
  }
  if (stats && isPage) throw usageError(`${source} is no web page. Name it without ${option('page')}.`);
  if (stats) return { ...choices, kind: stats.isDirectory() ? 'folder' : 'file', source: resolve(source) };
  if (!isWebSource(source) || !(isBareHost(source) || /^https?:/i.test(source)))
    throw usageError(`"${redactUrl(source)}" is no URL, repository, folder or file.`);
  return { ...choices, kind: isPage ? 'page' : 'site', source: parseWebUrl(source).href };
}

const isPath = ({ kind }: Recipe): boolean => kind === 'folder' || kind === 'file';

/** git counts, since it makes its own connections, which no rule on private addresses sees. */
export const isLocal = (recipe: Recipe): boolean =>
  [recipe, ...(recipe.also ?? [])].some((one) => one.kind === 'git' || isPath(one));

const withSources = (recipe: Recipe, write: (one: Recipe) => string): Recipe => ({
  ...recipe,
  source: write(recipe),
  ...(recipe.also && { also: recipe.also.map((one) => ({ ...one, source: write(one) })) }),
});

/** The recipe as a skill in `folder` keeps it: without credentials, and with a path that survives a checkout elsewhere. */
export const toStored = (recipe: Recipe, folder: string): Recipe =>
  withSources(recipe, (one) => {
    if (isPath(one)) return relative(folder, one.source).replaceAll(sep, '/');
    return /^https?:/i.test(one.source) ? redactUrl(one.source) : one.source;
  });

export const fromStored = (recipe: Recipe, folder: string): Recipe =>
  withSources(recipe, (one) => (isPath(one) ? resolve(folder, one.source) : one.source));
