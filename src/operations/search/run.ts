import { existsSync, statSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { option, plural, SitesiftError, usageError } from '../../core/index.js';
import { isDocumentName } from '../../read/index.js';
import { search } from '../../search/index.js';
import { toSource } from '../../shelf/index.js';
import { listFiles } from '../../store/index.js';
import type { Run } from '../operation.js';
import { foldersOf } from '../refs/folders.js';
import type { SearchInput, SearchResult } from './definition.js';
import { chooseLibraries, originOf } from './shelf.js';

function checked(dir: string): string {
  if (existsSync(dir) && statSync(dir).isDirectory()) return resolve(dir);
  throw usageError(`${dir} is not a folder. Put a query of several words in quotes, and the folder after it.`);
}

/** Only Markdown is searched, so a miss in a folder of other documents proves nothing. */
function unsearchedIn(dir: string): string | undefined {
  if (existsSync(join(dir, 'sitesift.json'))) return undefined;
  const files = new Set(listFiles(dir));
  const [first, ...rest] = [...files].filter(
    (path) =>
      (isDocumentName(path) || /\.html?$/i.test(path)) &&
      !files.has(`${path}.md`) &&
      !files.has(path.replace(/\.\w+$/, '.md')),
  );
  return (
    first &&
    `Only Markdown is searched, which leaves out ${plural(rest.length + 1, 'document')}, such as ${first}. Convert them with "sitesift ${dir} -o markdown/", and search that folder.`
  );
}

export const run: Run<SearchInput, SearchResult> = async (input, context) => {
  if (input.web) return (await import('./web.js')).run(input, context);
  if (input.read) throw usageError(`${option('read')} goes with ${option('web')}.`);
  if (input.dir && input.library) throw usageError(`Give a folder or ${option('library')}, not both.`);
  // Inside a mirror or a skill, that is what a person means.
  const dir = input.dir ?? (!input.library && existsSync('sitesift.json') ? '.' : undefined);
  const folders = dir ? [checked(dir)] : [...new Set(Object.values(foldersOf(input)))].filter(existsSync);
  const { all = [], named = [], question = '' } = dir ? {} : await chooseLibraries(input, context);
  const unsearched = dir && unsearchedIn(dir);
  if (unsearched) context.warn(unsearched);
  const options = { ...input, ...context };
  let hits = named.length > 0 ? await search(question, named.map(toSource), options) : [];
  if (hits.length === 0 && !input.library)
    hits = await search(input.query, [...all.map(toSource), ...folders], options);
  if (hits.length === 0) throw new SitesiftError('NO_MATCH', 'Nothing matches the query. Try other words.');
  const origins = hits.map((hit) => originOf(hit, all));
  for (const warning of new Set(origins.flatMap((origin) => origin?.warning ?? []))) context.warn(warning);
  for (const [at, { path, url, heading, text, score, line }] of hits.entries()) {
    const file = dir ? relative(dir, path).replaceAll(sep, '/') : path;
    const result = { file, url, heading, text, score: Number(score.toFixed(4)), line, ...origins[at]?.fields };
    const place = [origins[at]?.label, `${dir ? join(dir, file) : file}:${line}`, heading, url]
      .filter(Boolean)
      .join(' | ');
    await context.emit(result, input.json ? `${JSON.stringify(result)}\n` : `==> ${place}\n\n${text}\n\n`);
  }
  return { status: 'done' };
};
