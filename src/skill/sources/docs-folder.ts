import { posix } from 'node:path';
import { isOtherLanguage } from './leave-out.js';

const DOCS = /^(?:docs?|documentation|manual|handbook|guides?|book|website|site|www|docs?[-_]?(?:site|source))$/i;
/** Where a generator keeps the pages, below the folder of the docs. */
const CONTENT = /^(?:docs?|content|source|src|pages|build|en|app|modules)$/i;
const BESIDE_CONTENT = /^(?:versioned_docs|i18n|blog|_posts|README\.\w+$)/i;
/** Code, and what goes with it. Its READMEs and templates are no documentation. */
export const NOT_DOCS =
  /(?:^|\/)(?:tests?|__\w+__|e2e|fixtures?|examples?|samples?|vendor|third_party|benchmarks?|dist|scripts|playground|plans|rfcs)\//i;
/** Files beside a README that are about working on the project, or are its translations. */
export const HOUSEKEEPING =
  /^(?:licen[cs]e|copying|notice|authors|contribut|code[-_ ]of[-_ ]conduct|security|governance|maintainers|funding|sponsors|backers|support|releas(?:e|ing)\.|todo|agents|claude|gemini|third[-_]?party|pull_request|issue_template|readme[._-](?!en\b)[a-z]{2}(?:[-_]\w+)?\.)/i;
const MOST_DEPTH = 3;
const MOST_OF_THEM = 0.7;
const A_FAIR_PART = 0.2;

/** Whether a page in a folder of a project may be part of its documentation. */
export const isGuide = (path: string): boolean =>
  path.includes('/') &&
  !NOT_DOCS.test(path) &&
  !/\/(?:readme|changelog|history|licen[cs]e|notice)[^/]*$|\.html?$/i.test(path);

function contentOf(folder: string, pages: string[]): string {
  const below = pages
    .flatMap((path) => (path.startsWith(folder) ? path.slice(folder.length) : []))
    .filter((path) => !BESIDE_CONTENT.test(path) && !isOtherLanguage(path.split('/')[0] ?? ''));
  const child = [...new Set(below.map((path) => path.split('/')[0] ?? ''))].find(
    (name) =>
      CONTENT.test(name) && below.filter((path) => path.startsWith(`${name}/`)).length >= below.length * MOST_OF_THEM,
  );
  return child ? contentOf(`${folder}${child}/`, pages) : folder;
}

/**
 * The folder that holds a project's documentation, given the paths of all that could be a page. In a repository of
 * several packages, `own` is the folder of the one that is meant.
 */
export function findDocsFolder(pages: string[], own = ''): string | undefined {
  const counts = new Map<string, number>();
  for (const path of pages) {
    const names = path.split('/').slice(0, -1).slice(0, MOST_DEPTH);
    const at = names.findIndex((name) => DOCS.test(name));
    const folder = `${names.slice(0, at + 1).join('/')}/`;
    if (at >= 0 && !NOT_DOCS.test(folder)) counts.set(folder, (counts.get(folder) ?? 0) + 1);
  }
  const isOwn = (folder: string): boolean => own !== '' && folder.startsWith(posix.join(own, '/'));
  const merit = ([folder, count]: [string, number]): number =>
    (isOwn(folder) ? 1e6 : 0) + count / (folder.split('/').length - 1);
  const [best] = [...counts].sort((a, b) => merit(b) - merit(a));
  if (!best) return undefined;
  // A site may have guide/ beside api/, and a stray docs/ may hold a few notes.
  const [folder, count] = best;
  const others = pages.filter((path) => !path.startsWith(folder) && isGuide(path)).length;
  const least = /(?:^|\/)(?:doc|website)[^/]*\/$/i.test(folder) ? A_FAIR_PART : MOST_OF_THEM;
  if (!isOwn(folder) && count < (count + others) * least) return undefined;
  // A release may hold the built HTML beside its sources.
  const sources = pages.filter((path) => path.startsWith(folder) && !/\.html?$/i.test(path));
  return contentOf(folder, sources.length >= count * A_FAIR_PART ? sources : pages);
}
